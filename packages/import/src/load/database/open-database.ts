import { existsSync, mkdirSync, rmSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { messageOf, NestwrightError, requirePeer } from '@nestwright/kit';
import type { DatabaseKind } from '../load.types';
import type { Database, Session } from './database';
import type { SqliteDriver } from './sqlite-driver';

type Connection = Session & { close(): Promise<void> };

const CONNECT_TIMEOUT_MS = 10_000;

function kindOfUrl(url: string): DatabaseKind {
  if (/^sqlite:./.test(url)) return 'sqlite';
  if (/^postgres(ql)?:\/\//.test(url)) return 'postgres';
  if (/^(mysql|mariadb):\/\//.test(url)) return 'mysql';
  // The text is not repeated, since it may hold a password.
  throw new NestwrightError(
    'IMPORT_OPTIONS_INVALID',
    'The database must be sqlite:path, postgres://user@host/name or mysql://user@host/name.',
  );
}

function openSqlite(
  url: string,
  Sqlite = requirePeer<SqliteDriver>('better-sqlite3', 'SQLite', __filename),
): Connection {
  const path = url.replace(/^sqlite:(\/\/)?/, '');
  const existed = existsSync(path);
  mkdirSync(dirname(path), { recursive: true });
  const native = new Sqlite(path);
  return {
    kind: 'sqlite',
    native,
    query: <Row>(sql: string, parameters: unknown[] = []) =>
      new Promise<Row[]>((resolve) => {
        const statement = native.prepare(sql);
        if (statement.reader) return resolve(statement.all(parameters) as Row[]);
        statement.run(parameters);
        resolve([]);
      }),
    close() {
      native.close();
      if (!existed && statSync(path, { throwIfNoEntry: false })?.size === 0) rmSync(path);
      return Promise.resolve();
    },
  };
}

async function openPostgres(url: string): Promise<Connection> {
  const { Client } = requirePeer<typeof import('pg')>('pg', 'PostgreSQL', __filename);
  const native = new Client({ connectionString: url, connectionTimeoutMillis: CONNECT_TIMEOUT_MS });
  // A lost connection also fails the next query, which is where it is reported.
  native.on('error', () => undefined);
  await native.connect();
  return {
    kind: 'postgres',
    native,
    query: async <Row>(sql: string, parameters?: unknown[]) =>
      (await native.query(sql, parameters)).rows as Row[],
    close: () => native.end(),
  };
}

async function openMysql(url: string): Promise<Connection> {
  const mysql = requirePeer<typeof import('mysql2/promise')>('mysql2/promise', 'MySQL', __filename);
  const native = await mysql.createConnection({ uri: url, connectTimeout: CONNECT_TIMEOUT_MS });
  native.on('error', () => undefined);
  return {
    kind: 'mysql',
    native,
    query: async <Row>(sql: string, parameters?: unknown[]) =>
      (await native.query(sql, parameters))[0] as Row[],
    close: () => native.end().catch(() => native.destroy()),
  };
}

/** Connects with the driver alone. */
export async function openDatabase(
  url: string,
  sqliteDriver?: SqliteDriver,
): Promise<Database & { close(): Promise<void> }> {
  const kind = kindOfUrl(url);
  let connection: Connection;
  try {
    const sqlite = (): Connection => openSqlite(url, sqliteDriver);
    connection = await { sqlite, postgres: openPostgres, mysql: openMysql }[kind](url);
  } catch (cause) {
    if (cause instanceof NestwrightError) throw cause;
    const shown = url.replace(/\/\/.*@/, '//').replace(/\?.*/, '');
    const reason = messageOf(cause);
    throw new NestwrightError('IMPORT_DATABASE_UNREACHABLE', `Cannot open ${shown}: ${reason}.`, {
      cause,
    });
  }
  return {
    kind,
    close: () => connection.close(),
    async transaction(work) {
      await connection.query('BEGIN');
      try {
        const result = await work(connection);
        await connection.query('COMMIT');
        return result;
      } catch (error) {
        // If the connection is gone, the server rolls back by itself.
        await connection.query('ROLLBACK').catch(() => undefined);
        throw error;
      }
    },
  };
}
