import { join, resolve } from 'node:path';
import { Injectable, type Type } from '@nestjs/common';
import { commandMetadataOf } from '../console/as-command.decorator';
import { CommandRegistry } from '../console/command.registry';
import { listFiles } from '../discovery/list-files';
import { sourceOf } from '../discovery/source-files';
import type { AbstractKitOptions } from '../options/abstract-kit.options';
import { normalisePrefix } from '../routing/mount.providers';
import { RouteRegistry } from '../routing/route.registry';
import { AssetRegistry } from '../static/asset.registry';
import { templateExtensionsOf } from '../templating/template-extension.decorators';
import { TemplateRenderer } from '../templating/template.renderer';
import { KitRegistry } from './kit.registry';
import type { ModuleDefinition } from './module-definition';
import { ModuleDetails, type Contribution } from './module-details';

export interface ModuleReport {
  name: string;
  dir: string;
  routesEnabled: boolean;
  routePrefix: string;
  requires: string[];
  contributions: Contribution[];
}

function ofClass(kind: string, value: object): Contribution {
  const { name, options } = value as { name?: string; options?: { name: string } };
  return { kind, name: name ?? options?.name ?? '', file: sourceOf(value) };
}

/** Describes what each kit module has contributed to the app. */
@Injectable()
export class ModuleReporter {
  constructor(
    private readonly registry: KitRegistry,
    private readonly routes: RouteRegistry,
    private readonly commands: CommandRegistry,
    private readonly templates: TemplateRenderer,
    private readonly assets: AssetRegistry,
    private readonly details: ModuleDetails,
  ) {}

  report(): ModuleReport[] {
    return this.registry.modules.map((module) => {
      const { type, metadata, contents, tokens } = module;
      const options = this.registry.provided<AbstractKitOptions>(module, tokens.options);
      const listed = (metadata.providers ?? []).filter(
        (provider) => typeof provider === 'function',
      );
      return {
        name: type.name,
        dir: resolve(metadata.dir),
        routesEnabled: options?.routesEnabled ?? true,
        routePrefix: normalisePrefix(options?.routePrefix) || '/',
        requires: (metadata.requires ?? []).map(({ name }) => name),
        contributions: [
          ...this.details.of(type),
          ...[...contents.controllers, ...(metadata.controllers ?? [])].flatMap((one) =>
            this.ofController(one),
          ),
          ...contents.commands.map((command) => this.ofCommand(command)),
          ...contents.providers.map((provider) => ofClass('provider', provider)),
          ...[...contents.providers, ...listed].flatMap((provider) => this.ofExtensions(provider)),
          ...contents.entities.map((entity) => ofClass('entity', entity)),
          ...contents.migrations.map((migration) => ofClass('migration', migration)),
          ...this.ofTemplates(module),
          ...this.ofAssets(module),
        ],
      };
    });
  }

  private ofController(controller: Type): Contribution[] {
    const routes = this.routes.all().filter((route) => route.controller === controller);
    return [
      ofClass('controller', controller),
      ...routes.flatMap(({ method, paths, name }) =>
        paths.map((path) => ({
          ...ofClass('route', controller),
          name: `${method} ${path}`,
          detail: name,
        })),
      ),
    ];
  }

  private ofCommand(command: Type): Contribution {
    const name = commandMetadataOf(command)?.name ?? '';
    const excluded = this.commands.all().get(name)?.type !== command;
    return { ...ofClass('command', command), name, detail: excluded ? 'excluded' : undefined };
  }

  private ofExtensions(provider: Type): Contribution[] {
    return templateExtensionsOf(provider.prototype as object).map(({ kind, name }) => ({
      ...ofClass(`template ${kind}`, provider),
      name,
      detail: provider.name,
    }));
  }

  private ofTemplates({ contents: { templates } }: ModuleDefinition): Contribution[] {
    if (!templates) return [];
    return listFiles(templates.dir).map((path) => {
      const name = `@${templates.namespace}/${path}`;
      const file = this.templates.locate(name);
      const overridden = file !== join(templates.dir, path);
      return {
        kind: 'template',
        name,
        file,
        detail: overridden ? 'overridden by the app' : undefined,
      };
    });
  }

  private ofAssets({ contents: { assets } }: ModuleDefinition): Contribution[] {
    if (!assets) return [];
    return [...this.assets.filesOf(assets.namespace)].map(([path, file]) => {
      const name = `${assets.namespace}/${path}`;
      return { kind: 'asset', name, file, detail: this.assets.url(name) };
    });
  }
}
