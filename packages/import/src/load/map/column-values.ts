import { parseBoolean, sizeOfNumber } from '@nestwright/kit/internal';
import { hasTime, readDate, withTime } from '../../profile/dates';
import { readNumber } from '../../profile/numbers';
import type { DecimalMark } from '../../profile/profile.types';
import { isMissingMark } from '../../profile/words';
import { cellText, type Cell } from '../../read/source';
import type { Reading } from '../target';

type Filled = NonNullable<Cell>;

/** Thrown for a value whose meaning depends on the rest of its column. */
export class NeedsWholeColumn extends Error {}

/** Reads a value in the known notation or, without one, if both notations agree on it. */
function settle<T>(
  read: (notation: T) => string | undefined,
  notations: readonly T[],
  { provisional }: Reading,
  what: string,
  flag: string,
): string {
  const [value, other] = new Set(notations.map(read).filter((result) => result !== undefined));
  if (value === undefined) throw new Error(`it is not ${what}`);
  if (other === undefined) return value;
  if (provisional) throw new NeedsWholeColumn();
  throw new Error(`it can be read in two ways, so give ${flag}`);
}

const PLAIN_NUMBER = /^-?(?:0|[1-9]\d*)(?:\.\d+)?$/;

/** A number in JSON's notation. The column is numeric, so leading zeros mean nothing. */
export function toNumber(cell: Filled, reading: Reading): string {
  const { decimal, pointIsDecimal } = reading;
  if (typeof cell === 'string' && decimal === '.' && PLAIN_NUMBER.test(cell)) return cell;
  const text = cellText(cell).replace(/^([+-]?)0+(?=\d)/, '$1');
  const fraction = pointIsDecimal && /^[^.,]*\.\d+$/.test(text) ? '.' : undefined;
  const known = typeof cell === 'string' ? (decimal ?? fraction) : '.';
  const marks: DecimalMark[] = known ? [known] : ['.', ','];
  return settle((mark) => readNumber(text, mark), marks, reading, 'a number', '--decimal');
}

export function toInteger(cell: Filled, reading: Reading): string {
  let text = toNumber(cell, reading).replace(/\.0+$/, '');
  if (sizeOfNumber(text) === 'float' && Number.isSafeInteger(Number(text)))
    text = String(Number(text));
  if (!/^-?\d+$/.test(text)) throw new Error('it is not a whole number');
  return text;
}

export function toBoolean(cell: Filled): boolean {
  if (typeof cell === 'boolean') return cell;
  const value = parseBoolean(cellText(cell));
  if (value === undefined) throw new Error('it is not true, false, yes, no, 1 or 0');
  return value;
}

/** The days that every year has, as ISO 8601 writes them. */
export const DAY = String.raw`(?!0000)\d{4}-(?:(?:0[1-9]|1[0-2])-(?:0[1-9]|1\d|2[0-8])|(?:0[13-9]|1[0-2])-(?:29|30)|(?:0[13578]|1[02])-31)`;
export const CLOCK = String.raw`(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d+)?`;
const PLAIN_DATE = new RegExp(`^${DAY}$`);
const PLAIN_TIME = new RegExp(`^${DAY}[T ]${CLOCK}Z?$`);

/** ISO 8601 with a time, though a space may stand for its `T`. */
export function toDateTime(cell: Filled, reading: Reading): string {
  if (typeof cell === 'string' && PLAIN_TIME.test(cell)) return cell;
  if (cell instanceof Date) return cell.toISOString();
  const orders = reading.dateOrder ? [reading.dateOrder] : (['dmy', 'mdy'] as const);
  const text = cellText(cell);
  const read = (order: 'dmy' | 'mdy'): string | undefined => readDate(text, order);
  return withTime(settle(read, orders, reading, 'a date', '--date-order'));
}

export function toDate(cell: Filled, reading: Reading): string {
  if (typeof cell === 'string' && PLAIN_DATE.test(cell)) return cell;
  const iso = toDateTime(cell, reading);
  if (hasTime(iso.replace(/.00:00:00(\.0+)?Z?$/, ''))) throw new Error('its time would be lost');
  return iso.slice(0, 10);
}

export const hasZone = (iso: string): boolean =>
  iso.endsWith('Z') || (iso.length > 24 && iso.charAt(iso.length - 3) === ':');

/** The instant, taking a time without a zone as UTC. */
export const toInstant = (iso: string): Date =>
  new Date(`${iso.replace(' ', 'T')}${hasZone(iso) ? '' : 'Z'}`);

export const isBlank = (cell: Cell): boolean =>
  typeof cell === 'string' && cell.length < 5 && isMissingMark(cell);
