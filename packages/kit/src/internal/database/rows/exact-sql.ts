import type { EntityMetadata } from 'typeorm';
import type { Dialect } from '../dialect';

export type Column = EntityMetadata['columns'][number];

const { MAX_SAFE_INTEGER: MAX } = Number;

/** Whether a column's type is one in which SQLite keeps whole numbers of 64 bits. */
export const holdsIntegers = ({ type }: Column): boolean =>
  type === Number || (typeof type === 'string' && /int|dec|numeric/.test(type));

/**
 * The SQL that selects a column's value with all its digits. TypeORM reads SQLite's integers as
 * numbers, which round past 2^53, so those are selected as text, as the other databases give them.
 */
export function exactSql(dialect: Dialect | undefined, column: Column, sql: string): string {
  if (dialect !== 'sqlite' || !holdsIntegers(column)) return sql;
  const large = `typeof(${sql}) = 'integer' AND ${sql} NOT BETWEEN -${MAX} AND ${MAX}`;
  return `CASE WHEN ${large} THEN CAST(${sql} AS TEXT) ELSE ${sql} END`;
}

/** The SQL that selects a value as the database's own text for it. */
export const textSql = (dialect: Dialect, sql: string): string =>
  `CAST(${sql} AS ${dialect === 'mysql' ? 'char' : 'text'})`;
