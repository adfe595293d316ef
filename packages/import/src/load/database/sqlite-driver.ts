/** What a table load uses of a better-sqlite3 connection. */
export interface SqliteConnection {
  readonly inTransaction: boolean;
  prepare(sql: string): {
    /** Whether the statement is to be run with `all`. */
    readonly reader: boolean;
    all(...values: unknown[]): unknown[];
    get(...values: unknown[]): unknown;
    run(...values: unknown[]): unknown;
  };
  close(): unknown;
}

export type SqliteDriver = new (path: string) => SqliteConnection;

/** The key of a table load's option that replaces better-sqlite3. */
export const SQLITE_DRIVER = Symbol('SQLite driver');

export interface WithSqliteDriver {
  [SQLITE_DRIVER]?: SqliteDriver;
}
