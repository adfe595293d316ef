import type { ModuleMetadata, Type } from '@nestjs/common';
import type { AbstractKitOptions } from '../options/abstract-kit.options';

/** The static imports that `kit:index` writes, for where files cannot be found at run time. */
export interface KitIndex {
  formatVersion: number;
  /** Each file's exports, by its path in the module's folder, without extension. */
  files: Record<string, object>;
  /** The folders of other files that the module has, such as `templates`. */
  folders: readonly string[];
}

/** Where a module's entities and migrations are, and which data source they join. */
export interface KitEntitiesMetadata {
  /** Relative to the module's folder. Default `entities`. */
  dir?: string;
  /** Relative to the module's folder. Default `migrations`. */
  migrationsDir?: string;
  /** Default: the unnamed data source. The app's `dataSource` option wins. */
  dataSource?: string;
}

/** What `@Kit()` takes: the keys of `@Module()`, and these. */
export interface KitMetadata<
  Options extends AbstractKitOptions = AbstractKitOptions,
> extends ModuleMetadata {
  /** The module's folder: `__dirname` or `import.meta.dirname`. */
  dir: string;
  /** The class of the module's options. Inject it to read them. */
  options?: new () => Options;
  /** The kit modules that this one needs. Each is imported once, with the app's options if any. */
  requires?: Type[];
  /** The default route prefix. Without it, `ClaimsModule` is mounted at `claims`. */
  routePrefix?: string;
  /** Renames the namespace of `templates/`, or turns it off. `ClaimsModule` has `Claims`. */
  templateNamespace?: string | false;
  /** Serves `assets/` under this namespace; `true` derives one from the package or class name. */
  assetPackage?: string | boolean;
  /** Makes `entities/` and `migrations/` join TypeORM. */
  entities?: boolean | KitEntitiesMetadata;
  /** The file written by `kit:index`. With it, no code is looked for on disk. */
  index?: KitIndex;
  /** For a bundled module: its source folder, from the project's root. Its templates and assets are found by it. */
  bundledFrom?: string;
}
