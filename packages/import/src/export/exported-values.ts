// From a database's own text for a value to what an export writes.
import { exactNumber } from '@nestwright/kit/internal';
import type { DatabaseKind } from '../load/load.types';
import type { ValueKind } from '../load/target';
import { parseJson } from '../read/parse-json';

export const hexText = (bytes: Uint8Array): string => `\\x${Buffer.from(bytes).toString('hex')}`;

/** `NaN` and `Infinity`, which JSON has no number for, stay text. */
export const numberOf = (text: string): number | string =>
  Number.isFinite(Number(text)) ? exactNumber(text) : text;

/** A JSON value with all its digits. */
export const jsonOf = (text: string): unknown => (parseJson(`[${text}]`) as unknown[])[0];

/** The shortest number that gives this float of 32 bits. */
export function singleOf(double: number): number {
  for (let digits = 1; digits < 9; digits++) {
    const short = Number(double.toPrecision(digits));
    if (Math.fround(short) === double) return short;
  }
  return Number(double.toPrecision(9));
}

/** `2024-01-02 03:04:05.600000+01` as `2024-01-02T03:04:05.6+01:00`. */
export function isoTime(text: string, database: DatabaseKind): string {
  if (/ BC$|infinity$/.test(text)) return text;
  const iso = text
    .replace(' ', 'T')
    .replace(/(\.\d*?)0+(?!\d)/, '$1')
    .replace(/\.(?!\d)/, '')
    .replace(/(?<=T.*[+-]\d\d)$/, ':00')
    .replace(/\+00:00$/, 'Z');
  return database === 'sqlite' && !/Z$|T.*[+-]/.test(iso) ? `${iso}Z` : iso;
}

/** One item of a PostgreSQL array. */
export function itemValue(
  text: string,
  type: string,
  kind: ValueKind,
  members: readonly (string | number)[] = [],
): unknown {
  switch (kind) {
    case 'boolean':
      return text === 'true';
    case 'integer':
      return /big|8/.test(type) ? text : Number(text);
    case 'float':
      return Number.isFinite(Number(text)) ? Number(text) : text;
    case 'decimal':
      return numberOf(text);
    case 'datetime':
      return isoTime(text, 'postgres');
    case 'json':
      return JSON.parse(text);
    default:
      return members.find((member) => String(member) === text) ?? text;
  }
}
