import type { SqliteConnection } from '@nestwright/import/internal';

export type ScratchStatement = ReturnType<SqliteConnection['prepare']> & {
  iterate(...values: unknown[]): Iterable<unknown>;
};

/** What loading and browsing use of a better-sqlite3 connection. */
export interface ScratchConnection extends SqliteConnection {
  prepare(sql: string): ScratchStatement;
  exec(sql: string): unknown;
  function(
    name: string,
    options: { deterministic: boolean },
    compute: (text: string | null) => string | null,
  ): unknown;
}

export type ScratchDriver = new (path: string) => ScratchConnection;
