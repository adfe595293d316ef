import type { ImportProfile } from '../profile/profile.types';
import type { ReadOptions } from '../read/read.options';

/** The databases that can be loaded into. `mysql` includes MariaDB. */
export type DatabaseKind = 'sqlite' | 'postgres' | 'mysql';

/** What every load takes. */
export interface LoadOptions extends ReadOptions {
  /** The most rows that are sent at once. By default 256 on SQLite, 1,000 on MySQL and 10,000 on PostgreSQL. */
  batch?: number;
  /** The unique property or properties to update by. */
  pk?: string | readonly string[];
  /** Deletes the earlier rows first, in the same transaction. */
  reset?: boolean;
  /** Does all the work, and rolls it back. */
  dryRun?: boolean;
  /** Sends bad rows to the rejected file, instead of failing. */
  skipInvalid?: boolean;
  /** The rejected file. By default `NAME.rejected.jsonl` in the module's `outputDir`. */
  rejected?: string;
  /**
   * Commits in checkpoints, and goes on from the last one. A string names the run, in place of the
   * file's path, and a named run happens only once.
   */
  resume?: boolean | string;
  /** The rows from one checkpoint to the next, 50,000 by default. */
  checkpoint?: number;
  /** Names the rejected file, and is given to listeners. By default the file's name. */
  dataset?: string;
  /** Labels for listeners. */
  tags?: readonly string[];
  /** Called as rows are read. `total` may be an estimate until the end, or 0 if it is unknown. */
  onProgress?: (done: number, total: number) => void;
}

/** What a load did. After a resume, the counts include the earlier runs. */
export interface LoadResult {
  /** Rows of the file that were inserted or updated. */
  recordCount: number;
  /** Rows that `skipInvalid` left out. */
  rejectedCount: number;
  /** Only if rows were rejected, and not in a dry run. */
  rejectedPath?: string;
  /** Rows that a listener dropped. */
  droppedCount: number;
  /** Rows that an earlier run had already dealt with. */
  resumedCount: number;
  /** The properties that rows were matched by. Empty if all rows were inserted. */
  key: string[];
  /** Rows with the key of an earlier row in the file. The later one wins. */
  duplicateCount: number;
  /** Headers that filled no property. */
  unmatchedHeaders: string[];
  /** Properties that no header filled. */
  unmatchedProperties: string[];
  warnings: string[];
}

/** What `EntityImporter.import()` takes. */
export interface EntityImportOptions extends LoadOptions {
  /** Checks each row against the entity's class-validator rules. */
  validate?: boolean;
  /** Saves rows one by one, so that entity hooks and subscribers run. It is far slower. */
  hooks?: boolean;
  /** `false` keeps row listeners from seeing a file that is not yet converted. */
  listeners?: boolean;
  /** The name of a TypeORM data source. By default the module's. */
  dataSource?: string;
  /** @internal Set by a command, whose process has no other use for the connection. */
  isAlone?: boolean;
}

/** What `EntityImporter.import()` did. */
export interface EntityImportResult extends LoadResult {
  entity: string;
}

/** What `TableLoader.load()` takes. */
export interface TableLoadOptions extends LoadOptions {
  /** `sqlite:path`, `postgres://…` or `mysql://…`. */
  database: string;
  /** By default the dataset's name, with `_` for what is neither a letter nor a digit. */
  table?: string;
}

/** A column of a loaded table. */
export interface TableColumn {
  name: string;
  /** The SQL type, in lower case. */
  type: string;
  nullable: boolean;
  primary: boolean;
  /** Whether the database numbers the rows in it. */
  generated: boolean;
  /** The name of the profile's field that filled it. */
  field?: string;
}

/** What `TableLoader.load()` did. */
export interface TableLoadResult extends LoadResult {
  table: string;
  /** `false` if the table was there already. */
  created: boolean;
  columns: TableColumn[];
  profile: ImportProfile;
}
