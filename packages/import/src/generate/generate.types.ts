import type { DatabaseKind } from '../load/load.types';
import type { ReadOptions } from '../read/read.options';

/** The specifiers by which an app imports the optional decorators. One left out is not used. */
export interface EntityImports {
  /** `@nestwright/field` or `nestwright/field`. */
  field?: string;
  /** `@nestwright/route-identity` or `nestwright/route-identity`. */
  routeIdentity?: string;
}

/** What `generateEntity()` takes. */
export interface GenerateEntityOptions {
  /** The class's name. `movie-night` gives `MovieNight`. */
  name: string;
  /** The field or fields of the primary key. By default one named as a key, else a generated id. */
  pk?: string | readonly string[];
  /** By default `sqlite`, whose column types are valid on the other two as well. */
  database?: DatabaseKind;
  imports?: EntityImports;
}

/** An entity as TypeScript. */
export interface GeneratedEntity {
  className: string;
  /** Such as `movie-night.entity.ts`. */
  fileName: string;
  source: string;
  /** The properties of the primary key. */
  key: string[];
  warnings: string[];
}

/** What `EntityGenerator.generate()` takes. The app shows its `database` and `imports` by itself. */
export interface EntityFileOptions extends Omit<GenerateEntityOptions, 'name'>, ReadOptions {
  /** A `.ts` file or a folder. By default `src/entities`. */
  output?: string;
  /** Replaces a file that is there. */
  force?: boolean;
}

/** What `EntityGenerator.generate()` wrote. */
export interface EntityFileResult extends GeneratedEntity {
  /** Absolute. */
  path: string;
  database: DatabaseKind;
}
