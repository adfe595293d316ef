import {
  isDay,
  isNumberText,
  parseBoolean,
  parseInstant,
  parseSafeInteger,
} from '@nestwright/kit/internal';
import type { GridColumn, GridType } from '../grid-source';
import { badQuery, type Operand } from './list-query';

const DAY_MS = 86_400_000;
/** Past the year 9999 an instant no longer sorts as text, which is how SQLite compares it. */
const LAST_INSTANT = Date.UTC(9999, 11, 31, 23, 59, 59, 999);

function instant(text: string): Operand | undefined {
  // A plus that was not encoded arrives as a space.
  const value = parseInstant(text.replace(/(?<=:[\d.]+) (?=\d\d:\d\d$)/, '+'), 'utc');
  if (!value || !isDay(text.slice(0, 10))) return undefined;
  const until = value.getTime() + (isDay(text) ? DAY_MS : 1);
  return { value, until: new Date(Math.min(until, LAST_INSTANT)) };
}

const when = (valid: boolean, value: Operand['value']): Operand | undefined =>
  valid ? { value } : undefined;
const isWhole = (text: string): boolean => /^-?\d+$/.test(text);
const isNumber = (text: string): boolean =>
  isNumberText(text) && !text.startsWith('+') && Number.isFinite(Number(text));
const operandOf = (value: Operand['value'] | undefined): Operand | undefined =>
  value === undefined ? undefined : { value };

const TYPES: Record<GridType, [expected: string, parse: (text: string) => Operand | undefined]> = {
  string: ['text', (value) => ({ value })],
  integer: [
    'a whole number',
    (text) => operandOf(isWhole(text) ? parseSafeInteger(text) : undefined),
  ],
  bigint: ['a whole number', (text) => when(isWhole(text), text)],
  number: ['a number', (text) => when(isNumber(text), Number(text))],
  decimal: ['a number', (text) => when(isNumber(text), text)],
  boolean: ['true or false', (text) => operandOf(parseBoolean(text))],
  date: ['a date such as 2024-12-31', (text) => when(isDay(text), text)],
  datetime: ['a date or a time such as 2024-12-31T08:00Z', instant],
  other: ['$null, $not:$null or $ilike', () => undefined],
};

/** Reads a filter's text as a value of its column. */
export function parseOperand(column: GridColumn, text: string): Operand {
  const { name, type, choices } = column;
  const [expected, parse] = TYPES[type];
  const operand = parse(text);
  const spelling = typeof operand?.value === 'boolean' ? String(operand.value) : text;
  if (operand && (!choices || choices.map(String).includes(spelling))) return operand;
  const wanted = choices ? `one of ${choices.join(', ')}` : expected;
  throw badQuery(`filter.${name}`, `takes ${wanted}, not "${text}"`);
}
