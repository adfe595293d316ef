import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import { onCleanup } from './cleanup';
import { describeWith } from './describe-with';
import { services } from './services.cjs';
import { tempDir } from './temp-dir';

export type DatabaseKind = 'sqlite' | 'postgres' | 'mysql';

type ServerKind = Exclude<DatabaseKind, 'sqlite'>;

export interface TestDatabase {
  /** `sqlite:path`, `postgres://…` or `mysql://…`. */
  url: string;
  /** What TypeORM needs to reach it. */
  options:
    { type: 'better-sqlite3'; database: string } | { type: 'postgres' | 'mysql'; url: string };
}

async function onServer(kind: ServerKind, sql: string): Promise<void> {
  const url = services[kind].address;
  if (kind === 'mysql') {
    const connection = await (await import('mysql2/promise')).createConnection(url);
    await connection.query(sql).finally(() => connection.end());
  } else {
    const client = new (await import('pg')).Client(url);
    await client.connect();
    await client.query(sql).finally(() => client.end());
  }
}

/** A new, empty database that is dropped afterwards. */
export async function createDatabase(kind: DatabaseKind): Promise<TestDatabase> {
  if (kind === 'sqlite') {
    const database = join(tempDir(), 'test.sqlite');
    return { url: `sqlite:${database}`, options: { type: 'better-sqlite3', database } };
  }
  const name = `nw_test_${randomBytes(6).toString('hex')}`;
  await onServer(kind, `CREATE DATABASE ${name}`);
  onCleanup(() => onServer(kind, `DROP DATABASE ${name}${kind === 'postgres' ? ' (FORCE)' : ''}`));
  const url = Object.assign(new URL(services[kind].address), { pathname: `/${name}` }).href;
  return { url, options: { type: kind, url } };
}

/** Runs one suite on SQLite, and on PostgreSQL and MySQL where they are there. */
export function describeEachDatabase(title: string, suite: (kind: DatabaseKind) => void): void {
  describe(`${title} on SQLite`, () => suite('sqlite'));
  describeEachServer(title, suite);
}

/** Runs one suite on PostgreSQL and on MySQL, where they are there. */
export function describeEachServer(title: string, suite: (kind: ServerKind) => void): void {
  describeWith('postgres', `${title} on PostgreSQL`, () => suite('postgres'));
  describeWith('mysql', `${title} on MySQL`, () => suite('mysql'));
}

/** TypeORM's options for a primary, and for a replica of it that never catches up. */
export async function createReplicated(
  kind: ServerKind,
): Promise<{ replica: TestDatabase; options: { type: ServerKind; replication: object } }> {
  const [primary, replica] = [await createDatabase(kind), await createDatabase(kind)];
  const replication = { master: { url: primary.url }, slaves: [{ url: replica.url }] };
  return { replica, options: { type: kind, replication } };
}
