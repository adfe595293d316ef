import { dialectOf } from '@nestwright/kit/internal/database';
import type { Column } from './admin-field';

/** PostgreSQL's types that are read and written as text, though no property type says so. */
const TEXTUAL =
  /^(interval|xml|inet|cidr|macaddr8?|money|ltree|ts(vector|query)|\w+range|line|lseg|box|path|polygon|time(tz| with(out)? time zone)?)$/;
/** The database can neither sort these nor tell whether two are equal. */
const INCOMPARABLE = /^(xml|json|point|circle|line|lseg|box|path|polygon|geo(metry|graphy))$/;
/** The driver reads these as objects that it cannot write back, or would write as other values. */
const ONE_WAY = /^(point|circle)$/;
const ONE_WAY_IN_ARRAYS = /^(point|circle|interval|date|time|bytea)/;
/** Of an interval, which the driver writes with the smallest first. */
const UNITS = ['year', 'month', 'day', 'hour', 'minute', 'second'];

/** A column's type in its database's own words, without its size. */
export function sqlTypeOf(column: Column): string {
  return column.entityMetadata.connection.driver.normalizeType(column).toLowerCase();
}

export const isBinary = (column: Column): boolean =>
  /blob|binary|bytea/.test(sqlTypeOf(column)) ||
  (sqlTypeOf(column) === 'bit' && dialectOf(column.entityMetadata.connection) === 'mysql');

export const isTextual = (column: Column): boolean =>
  !column.isArray && !column.transformer && TEXTUAL.test(sqlTypeOf(column));

export const isComparable = (column: Column): boolean => !INCOMPARABLE.test(sqlTypeOf(column));

/** Whether TypeORM cannot store this column's values as it has read them. */
export function isOneWay(column: Column): boolean {
  if (column.transformer || dialectOf(column.entityMetadata.connection) !== 'postgres')
    return false;
  return (column.isArray ? ONE_WAY_IN_ARRAYS : ONE_WAY).test(sqlTypeOf(column));
}

/** The values that each item of a list column may have, if it has such a list. */
export function itemChoices(column: Column): readonly (string | number)[] | undefined {
  const isList = column.isArray || column.type === 'set' || column.type === 'simple-array';
  return isList && !column.transformer ? column.enum : undefined;
}

/** A value as people read and type it. PostgreSQL's driver makes an object of an interval. */
export function asText(column: Column | undefined, value: unknown): unknown {
  if (column?.type !== 'interval') return value;
  const text = (value as { toPostgres?(): string } | null | undefined)?.toPostgres?.();
  if (text === undefined) return value;
  const parts = text.match(/\S+ \S+/g) ?? [text];
  const rankOf = (part: string): number => UNITS.findIndex((unit) => part.includes(unit));
  return parts.sort((a, b) => rankOf(a) - rankOf(b)).join(' ');
}
