import { isCalendarDay } from '@nestwright/kit/internal';
import type { DateOrder } from './profile.types';

const MONTHS =
  'january february march april may june july august september october november december'.split(
    ' ',
  );
/** Most ISO dates, which need no work. Days past the 28th depend on the month. */
const PLAIN_ISO =
  /^[1-9]\d{3}-(?:0[1-9]|1[0-2])-(?:0[1-9]|1\d|2[0-8])(?:T(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d)?$/;
const YEAR_FIRST = /^(\d{4})([-/.])(\d\d?)\2(\d\d?)(?!\d)(.*)$/;
const YEAR_LAST = /^(\d\d?)([-/.])(\d\d?)\2(\d{4})(.*)$/;
const NAME_FIRST = /^([a-z]{3,9})\.? (\d\d?)(?:st|nd|rd|th)?,? (\d{4})(.*)$/i;
const NAME_SECOND = /^(\d\d?)(?:st|nd|rd|th|\.)?[ -]([a-z]{3,9})[.,]?[ -](\d{4})(.*)$/i;
const TIME =
  /^(?:T|,? +)(\d\d?):([0-5]\d)(?::([0-5]\d)(\.\d+)?)?(?:\s?([ap])m)? ?(Z|UTC|GMT|[+-](?:0\d|1[0-4])(?::?[0-5]\d)?)?$/i;

const two = (value: number): string => String(value).padStart(2, '0');

function monthNumber(name: string = ''): number {
  return MONTHS.findIndex((month) => month.startsWith(name.toLowerCase())) + 1;
}

function readTime(text: string): string | undefined {
  const match = TIME.exec(text);
  if (!match) return undefined;
  const [, hours, minutes, seconds = '00', fraction = '', half, zone = ''] = match;
  let hour = Number(hours);
  if (hour > (half ? 12 : 23)) return undefined;
  if (half) hour = (hour % 12) + (half.toLowerCase() === 'p' ? 12 : 0);
  const offset = /^[+-]/.test(zone)
    ? `${zone.slice(0, 3)}:${zone.length > 3 ? zone.slice(-2) : '00'}`
    : zone && 'Z';
  return `T${two(hour)}:${minutes}:${seconds}${fraction}${offset}`;
}

function build(
  year: string = '',
  month: number,
  day: number,
  rest: string = '',
): string | undefined {
  if (+year < 1 || !isCalendarDay(+year, month, day)) return undefined;
  const time = rest === '' ? '' : readTime(rest);
  return time === undefined ? undefined : `${year}-${two(month)}-${two(day)}${time}`;
}

/** The text in ISO 8601, if it is a date in this order. No `Date` is made, so no zone applies. */
export function readDate(text: string, order: DateOrder): string | undefined {
  if (PLAIN_ISO.test(text)) return text;
  let m = YEAR_FIRST.exec(text);
  if (m) return build(m[1], Number(m[3]), Number(m[4]), m[5]);
  if ((m = YEAR_LAST.exec(text))) {
    const [day, month] = order === 'dmy' ? [m[1], m[3]] : [m[3], m[1]];
    return build(m[4], Number(month), Number(day), m[5]);
  }
  if ((m = NAME_FIRST.exec(text))) return build(m[3], monthNumber(m[1]), Number(m[2]), m[4]);
  if ((m = NAME_SECOND.exec(text))) return build(m[3], monthNumber(m[2]), Number(m[1]), m[4]);
  return undefined;
}

export const hasTime = (iso: string): boolean => iso.length > 10;
export const withTime = (iso: string): string => (hasTime(iso) ? iso : `${iso}T00:00:00`);
