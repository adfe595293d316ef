import { setImmediate } from 'node:timers/promises';
import type { ObjectLiteral, SelectQueryBuilder } from 'typeorm';
import { dialectOf, type Dialect } from '../dialect';
import { exactSql, textSql, type Column } from './exact-sql';
import { snapshotPages, type RawRow } from './snapshot-pages';
import { spooled } from './spooled';

type Query = SelectQueryBuilder<ObjectLiteral>;

/** Narrows a query on the same entity to the rows of one batch. */
export type NarrowToBatch = (query: Query) => Query;

const BATCH_ROWS = 500;
/** Up to this many keys are read by a plain query, with no cursor and no temporary file. */
const FEW_KEYS = 20_000;

const keyColumns = ({ expressionMap }: Query): Column[] =>
  expressionMap.mainAlias?.metadata.primaryColumns ?? [];

const sqlOf = (query: Query, { databaseName }: Column): string =>
  `${query.escape(query.alias)}.${query.escape(databaseName)}`;

/** A key as it is stored. Read as a `Date`, it would lose its microseconds and match no row. */
function storedKeySql(dialect: Dialect | undefined, column: Column, sql: string): string {
  const { type } = column;
  const isTime = type === Date || (typeof type === 'string' && /^(date|timestamp)/.test(type));
  const isOnServer = dialect === 'postgres' || dialect === 'mysql';
  return isTime && isOnServer ? textSql(dialect, sql) : exactSql(dialect, column, sql);
}

function withKeys(query: Query, keys: readonly RawRow[]): Query {
  const names = keyColumns(query).map((column) => sqlOf(query, column));
  if (names.length === 1)
    return query.andWhere(`${names[0]} IN (:...batch)`, { batch: keys.map(({ key0 }) => key0) });

  const alternatives = keys.map((key, row) => {
    names.forEach((_, n) => query.setParameter(`batch${row}_${n}`, key[`key${n}`]));
    return names.map((name, n) => `${name} = :batch${row}_${n}`).join(' AND ');
  });
  return query.andWhere(`(${alternatives.join(' OR ')})`);
}

async function* keyPages(keys: Query): AsyncGenerator<RawRow[]> {
  const { limit = Infinity } = keys.expressionMap;
  const first = await keys
    .clone()
    .limit(Math.min(limit, FEW_KEYS + 1))
    .getRawMany<RawRow>();
  // The file frees the connection, which a slow download must not hold.
  yield* first.length > FEW_KEYS ? spooled(snapshotPages(keys, { pageRows: FEW_KEYS })) : [first];
}

/**
 * Goes through the rows of an entity that a query matches, in its order and in bounded memory. The
 * keys are taken at one moment, so no row comes twice or is passed over while others write. The
 * caller loads each batch as it is by then. The query must not repeat rows, and is used up.
 */
export async function* entityBatches(query: Query): AsyncGenerator<NarrowToBatch> {
  const dialect = dialectOf(query.connection);
  query.select([]);
  keyColumns(query).forEach((column, n) =>
    query.addSelect(storedKeySql(dialect, column, sqlOf(query, column)), `key${n}`),
  );
  for await (const keys of keyPages(query)) {
    for (let at = 0; at < keys.length; at += BATCH_ROWS) {
      // SQLite's driver is synchronous, so nothing else would give other requests a turn.
      await setImmediate();
      yield (records) => withKeys(records, keys.slice(at, at + BATCH_ROWS));
    }
  }
}
