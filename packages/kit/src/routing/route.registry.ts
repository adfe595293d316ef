import {
  Injectable,
  RequestMethod,
  type OnModuleInit,
  type Type,
  type VersioningOptions,
} from '@nestjs/common';
import {
  METHOD_METADATA,
  MODULE_PATH,
  PATH_METADATA,
  VERSION_METADATA,
} from '@nestjs/common/constants';
import { ApplicationConfig, MetadataScanner, ModulesContainer } from '@nestjs/core';
import { RoutePathFactory } from '@nestjs/core/router/route-path-factory';
import { describeClass } from '../discovery/source-files';
import { NestwrightError } from '../errors/nestwright.error';
import { decorationOf } from './decorated-controller';
import { normalisePrefix } from './mount.providers';
import { ROUTE_NAME } from './route-name.decorator';

/** A handler that the app serves. */
export interface RouteInfo {
  /** From `@RouteName()`. */
  name?: string;
  /** `GET`, `POST` and so on. */
  method: string;
  /** Whole patterns, such as `/api/v1/claims/:id`: one for each version and path it is given. */
  paths: string[];
  module: Type;
  controller: Type;
  /** The name of the controller's method. */
  handler: string;
}

type VersionValue = VersioningOptions['defaultVersion'];

const read = <T>(key: string, target: object): T | undefined =>
  Reflect.getMetadata(key, target) as T | undefined;

const pathsOf = (target: object): string[] =>
  [read<string | string[]>(PATH_METADATA, target) ?? []].flat();

/** Lists the routes of the whole app. It is complete from `onModuleInit` on. */
@Injectable()
export class RouteRegistry implements OnModuleInit {
  private routes?: readonly RouteInfo[];
  private named?: Map<string, RouteInfo>;

  constructor(
    private readonly app: ModulesContainer,
    private readonly config: ApplicationConfig,
    private readonly scanner: MetadataScanner,
  ) {}

  onModuleInit(): void {
    // Kept only from here on: until now, modules and the app could still set their prefixes.
    this.routes = this.all();
    this.named = this.indexByName();
  }

  /** Every route, in the order in which Nest maps them. */
  all(): readonly RouteInfo[] {
    if (this.routes) return this.routes;
    return [...this.app.values()].flatMap(({ metatype, controllers }) =>
      [...controllers.values()].flatMap((wrapper) =>
        this.routesOf(metatype, wrapper.metatype as Type),
      ),
    );
  }

  /** The route of that name, if the app serves one. */
  find(name: string): RouteInfo | undefined {
    return (this.named ?? this.indexByName()).get(name);
  }

  private indexByName(): Map<string, RouteInfo> {
    const named = new Map<string, RouteInfo>();
    for (const route of this.all()) {
      if (route.name === undefined) continue;
      const other = named.get(route.name);
      if (other) {
        const [first, second] = [other, route].map(
          ({ controller, handler, module }) =>
            `${handler}() of ${describeClass(controller)} in ${module.name}`,
        );
        throw new NestwrightError(
          'KIT_ROUTE_DUPLICATE',
          `The route name "${route.name}" is on ${first} and on ${second}. Rename one or, to ` +
            `mount a module's controller yourself, give that module routesEnabled: false.`,
        );
      }
      named.set(route.name, route);
    }
    return named;
  }

  private routesOf(module: Type, controller: Type): RouteInfo[] {
    const prototype = controller.prototype as Record<string, object>;
    const declared = decorationOf(controller)
      ? (Object.getPrototypeOf(controller) as Type)
      : controller;
    const factory = new RoutePathFactory(this.config);
    const versioningOptions = this.config.getVersioning();
    const shared: Parameters<RoutePathFactory['create']>[0] = {
      globalPrefix: normalisePrefix(this.config.getGlobalPrefix()),
      modulePath:
        read<string>(MODULE_PATH + this.app.applicationId, module) ?? read(MODULE_PATH, module),
      controllerVersion:
        read<VersionValue>(VERSION_METADATA, controller) ?? versioningOptions?.defaultVersion,
      versioningOptions,
    };

    return this.scanner.getAllMethodNames(prototype).flatMap((handler) => {
      const callback = prototype[handler] as object;
      const method = read<RequestMethod>(METHOD_METADATA, callback);
      if (method === undefined) return [];
      const methodVersion = read<VersionValue>(VERSION_METADATA, callback);
      const paths = pathsOf(controller).flatMap((ctrlPath) =>
        pathsOf(callback).flatMap((methodPath) =>
          factory.create({ ...shared, ctrlPath, methodPath, methodVersion }, method),
        ),
      );
      const name = read<string>(ROUTE_NAME, callback);
      return { name, method: RequestMethod[method], paths, module, controller: declared, handler };
    });
  }
}
