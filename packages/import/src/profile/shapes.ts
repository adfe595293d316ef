import * as internal from '@nestwright/kit/internal';

// Once, because a re-export compiles to a getter, which each cell would otherwise call.
const { BOOLEAN_WORDS, isCalendarDay } = internal;

/**
 * The commonest forms of cell, which can be told from their bytes. All cells of one shape are the
 * same to a `ColumnJudge`, and are written as they stand or nearly so. `Other` takes the slow way.
 */
export enum Shape {
  Other,
  Integer,
  NegativeInteger,
  Fraction,
  /** `1.234`, which is a whole number where the comma is the decimal mark. */
  FractionOrGroup,
  Date,
  DateTime,
  True,
  False,
}

const [SPACE, PLUS, MINUS, POINT, ZERO, COLON, T, Z] = [32, 43, 45, 46, 48, 58, 84, 90];
/** A double holds any number of this many digits. */
const MAX_DIGITS = 15;
const WORDS = new Map(
  [...BOOLEAN_WORDS].map(([word, value]) => [
    wordKey(Buffer.from(word), 0, word.length),
    value ? Shape.True : Shape.False,
  ]),
);

/** Up to five letters as one number, whatever their case. */
function wordKey(bytes: Buffer, start: number, end: number): number {
  let key = 0;
  for (let at = start; at < end; at++) {
    const letter = ((bytes[at] as number) | 32) - 96;
    if (letter < 1 || letter > 26) return 0;
    key = key * 32 + letter;
  }
  return key;
}

function skipDigits(bytes: Buffer, from: number, end: number): number {
  let at = from;
  while (at < end && ((bytes[at] as number) - ZERO) >>> 0 < 10) at++;
  return at;
}

/** Their value, or 100 if they are not digits. */
export function twoDigits(bytes: Buffer, at: number): number {
  const tens = (bytes[at] as number) - ZERO;
  const ones = (bytes[at + 1] as number) - ZERO;
  return tens >>> 0 < 10 && ones >>> 0 < 10 ? tens * 10 + ones : 100;
}

function isTime(bytes: Buffer, start: number, end: number): boolean {
  if (end - start < 8 || bytes[start + 2] !== COLON || bytes[start + 5] !== COLON) return false;
  if (
    twoDigits(bytes, start) > 23 ||
    twoDigits(bytes, start + 3) > 59 ||
    twoDigits(bytes, start + 6) > 59
  )
    return false;
  let at = start + 8;
  if (at < end && bytes[at] === POINT && (at = skipDigits(bytes, at + 1, end)) === start + 9)
    return false;
  if (at === end || (at + 1 === end && bytes[at] === Z)) return true;
  const isOffset =
    at + 6 === end && (bytes[at] === PLUS || bytes[at] === MINUS) && bytes[at + 3] === COLON;
  return isOffset && twoDigits(bytes, at + 1) <= 14 && twoDigits(bytes, at + 4) <= 59;
}

function dateShape(bytes: Buffer, start: number, end: number): Shape {
  if (end - start < 10 || bytes[start + 7] !== MINUS) return Shape.Other;
  const year = twoDigits(bytes, start) * 100 + twoDigits(bytes, start + 2);
  const month = twoDigits(bytes, start + 5);
  const day = twoDigits(bytes, start + 8);
  if (year < 1 || !isCalendarDay(year, month, day)) return Shape.Other;
  if (end - start === 10) return Shape.Date;
  const gap = bytes[start + 10];
  return (gap === SPACE || gap === T) && isTime(bytes, start + 11, end)
    ? Shape.DateTime
    : Shape.Other;
}

export function shapeOf(bytes: Buffer, start: number, end: number): Shape {
  const negative = bytes[start] === MINUS;
  const first = negative ? start + 1 : start;
  const point = skipDigits(bytes, first, end);
  const whole = point - first;
  if (whole === 0)
    return (end - start <= 5 && WORDS.get(wordKey(bytes, start, end))) || Shape.Other;
  if (whole === 4 && !negative && bytes[point] === MINUS) return dateShape(bytes, start, end);
  const zero = bytes[first] === ZERO;
  if ((zero && whole > 1) || end - first > MAX_DIGITS) return Shape.Other;
  if (point === end) return !negative ? Shape.Integer : zero ? Shape.Other : Shape.NegativeInteger;
  if (bytes[point] !== POINT || point + 1 === end || skipDigits(bytes, point + 1, end) < end)
    return Shape.Other;
  if (!zero) return whole <= 3 && end - point === 4 ? Shape.FractionOrGroup : Shape.Fraction;
  let at = point + 1;
  while (at < end && bytes[at] === ZERO) at++;
  // JSON has other spellings for minus zero and for very small numbers.
  return (at === end ? negative : at - point > 6) ? Shape.Other : Shape.Fraction;
}

const POWERS = Array.from({ length: MAX_DIGITS + 1 }, (_, power) => Number(`1e${power}`));

/** The value of a cell that has the shape of a number. Both operands are exact, so it rounds well. */
export function numberAt(bytes: Buffer, start: number, end: number): number {
  const negative = bytes[start] === MINUS;
  let digits = 0;
  let places = 0;
  for (let at = negative ? start + 1 : start; at < end; at++) {
    const byte = bytes[at] as number;
    if (byte === POINT) places = end - at - 1;
    else digits = digits * 10 + (byte - ZERO);
  }
  return (negative ? -digits : digits) / (POWERS[places] as number);
}
