import { randomBytes } from 'node:crypto';
import { setImmediate } from 'node:timers/promises';
import type { DataSource, ObjectLiteral, QueryRunner, SelectQueryBuilder } from 'typeorm';

export type RawRow = Record<string, unknown>;

export interface SnapshotOptions {
  pageRows: number;
  /** On PostgreSQL, whether times are written in ISO and in UTC, whatever the session has. */
  inUtc?: boolean;
}

interface Select extends SnapshotOptions {
  sql: string;
  parameters: unknown[];
}

type Pager = (runner: QueryRunner, select: Select) => AsyncGenerator<RawRow[]>;

const YEAR_SECONDS = 31_536_000;

/** An open statement would keep everyone else off the one connection, so the rows are copied. */
async function* fromTemporaryTable(runner: QueryRunner, select: Select): ReturnType<Pager> {
  const table = `temp.nw_rows_${randomBytes(8).toString('hex')}`;
  await runner.query(`CREATE TABLE ${table} AS ${select.sql}`, select.parameters);
  try {
    const next = `SELECT * FROM ${table} WHERE rowid > ? ORDER BY rowid LIMIT ${select.pageRows}`;
    for (let count = 0; ; count += select.pageRows) {
      // The driver is synchronous, so nothing else would give other requests a turn.
      await setImmediate();
      const page = (await runner.query(next, [count])) as RawRow[];
      if (page.length === 0) return;
      yield page;
    }
  } finally {
    // If the connection has closed meanwhile, the table has gone with it.
    await runner.query(`DROP TABLE ${table}`).catch(() => undefined);
  }
}

async function* fromCursor(runner: QueryRunner, select: Select): ReturnType<Pager> {
  await runner.startTransaction();
  try {
    if (select.inUtc) await runner.query('SET LOCAL DateStyle = ISO; SET LOCAL TimeZone = UTC');
    // A cursor is planned for its first rows, unless told that all will be read.
    await runner.query('SET LOCAL cursor_tuple_fraction = 1');
    await runner.query(`DECLARE nw_rows NO SCROLL CURSOR FOR ${select.sql}`, select.parameters);
    for (;;) {
      const page = (await runner.query(`FETCH ${select.pageRows} FROM nw_rows`)) as RawRow[];
      if (page.length === 0) return;
      yield page;
    }
  } finally {
    await runner.rollbackTransaction().catch(() => undefined);
  }
}

async function* fromStream(runner: QueryRunner, select: Select): ReturnType<Pager> {
  // MySQL would hang up on a reader that pauses for a minute.
  await runner.query(`SET SESSION net_write_timeout = ${YEAR_SECONDS}`);
  try {
    let page: RawRow[] = [];
    for await (const row of await runner.stream(select.sql, select.parameters)) {
      if (page.push(row as RawRow) < select.pageRows) continue;
      yield page;
      page = [];
    }
    if (page.length > 0) yield page;
  } finally {
    await runner.query('SET SESSION net_write_timeout = DEFAULT').catch(() => undefined);
  }
}

/** For the drivers that have none of the above. */
async function* fromMemory(runner: QueryRunner, select: Select): ReturnType<Pager> {
  const rows = (await runner.query(select.sql, select.parameters)) as RawRow[];
  for (let at = 0; at < rows.length; at += select.pageRows)
    yield rows.slice(at, at + select.pageRows);
}

const PAGERS: Partial<Record<DataSource['options']['type'] | 'sqlite', Pager>> = {
  'better-sqlite3': fromTemporaryTable,
  sqlite: fromTemporaryTable,
  postgres: fromCursor,
  mysql: fromStream,
  mariadb: fromStream,
};

/**
 * The raw rows of a query as they were at one moment, a page at a time, whatever others write
 * meanwhile. On a database server it holds a connection until the last page is taken.
 */
export async function* snapshotPages(
  query: SelectQueryBuilder<ObjectLiteral>,
  options: SnapshotOptions,
): AsyncGenerator<RawRow[]> {
  const dataSource = query.connection;
  const [sql, parameters] = query.getQueryAndParameters();
  const pager = PAGERS[dataSource.options.type] ?? fromMemory;
  const runner = dataSource.createQueryRunner(dataSource.defaultReplicationModeForReads());
  try {
    yield* pager(runner, { ...options, sql, parameters });
  } finally {
    await runner.release();
  }
}
