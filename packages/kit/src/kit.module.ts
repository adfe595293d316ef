import type { NestModule } from '@nestjs/common';
import { ApplicationConfig, HttpAdapterHost, ModulesContainer } from '@nestjs/core';
import { CommandRegistry } from './console/command.registry';
import { CommandRunner } from './console/command.runner';
import { AbstractKitModule } from './definition/abstract-kit.module';
import { defineModule } from './definition/define-module';
import { KitRegistry } from './definition/kit.registry';
import { ModuleDetails } from './definition/module-details';
import { ModuleReporter } from './definition/module.reporter';
import { EventDispatcher } from './events/event.dispatcher';
import { KitOptions } from './kit.options';
import { KitMigrator } from './persistence/kit.migrator';
import { RouteRegistry } from './routing/route.registry';
import { serveBrowserRoutes } from './routing/serve-browser-routes';
import { UrlGenerator } from './routing/url.generator';
import { assetMiddleware, mountMiddleware } from './static/asset.middleware';
import { AssetRegistry } from './static/asset.registry';
import { TemplateRenderer } from './templating/template.renderer';
import { endStalledDownloads } from './text/open-downloads';

// `@Kit()` makes a module require this one, so this one cannot use it.
const Core: ClassDecorator = (type) =>
  defineModule(type as never, {
    dir: __dirname,
    options: KitOptions,
    routePrefix: 'assets',
    providers: [
      AssetRegistry,
      CommandRegistry,
      CommandRunner,
      EventDispatcher,
      KitMigrator,
      KitRegistry,
      ModuleDetails,
      ModuleReporter,
      RouteRegistry,
      TemplateRenderer,
      UrlGenerator,
    ],
  });

/** The services that all kit modules share. They import it, so an app only does to set options. */
@Core
export class KitModule extends AbstractKitModule<KitOptions> implements NestModule {
  constructor(
    private readonly options: KitOptions,
    private readonly assets: AssetRegistry,
    private readonly host: HttpAdapterHost,
    private readonly modules: ModulesContainer,
    private readonly config: ApplicationConfig,
  ) {
    super();
    if (options.globalPrefix !== undefined) config.setGlobalPrefix(options.globalPrefix);
    if (options.versioning) config.enableVersioning(options.versioning);
  }

  configure(): void {
    serveBrowserRoutes(this.modules, this.config);
    const { mountPath } = this.assets;
    if (!this.options.routesEnabled || mountPath === undefined) return;
    const hasOthers = [...this.modules.values()].some(
      ({ instance }) => instance !== this && 'configure' in instance,
    );
    mountMiddleware(this.host.httpAdapter, assetMiddleware(this.assets, mountPath), hasOthers);
  }

  /** @internal */
  beforeApplicationShutdown(): void {
    const server = this.host.httpAdapter?.getHttpServer() as object | undefined;
    if (server) endStalledDownloads(server);
  }
}
