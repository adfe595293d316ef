// `Date` cannot judge any of this: it takes 30 February for a day in March.

/** The parts of a date in ISO 8601, as they were written. */
export interface IsoDate {
  /** `2024-12-31` */
  day: string;
  /** `08:00`, `08:00:30` or `08:00:30.25` */
  time?: string;
  /** `Z` or `+01:00` */
  zone?: string;
}

const HOURS_AND_MINUTES = String.raw`(?:[01]\d|2[0-3]):[0-5]\d`;
/** With the leap second, and the 24:00 that ends a day. */
const TIME = String.raw`${HOURS_AND_MINUTES}(?::(?:[0-5]\d|60)(?:\.\d+)?)?|24:00(?::00(?:\.0+)?)?`;
const ISO_DATE = new RegExp(
  String.raw`^((\d{4})-(\d\d)-(\d\d))(?:[T ](${TIME})(Z|[+-]${HOURS_AND_MINUTES})?)?$`,
);
const MILLISECOND_TIME = '08:00:30.250';

function daysIn(year: number, month: number): number {
  if (month !== 2) return month === 4 || month === 6 || month === 9 || month === 11 ? 30 : 31;
  return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 29 : 28;
}

/** Whether the Gregorian calendar has this day. January is 1. */
export function isCalendarDay(year: number, month: number, day: number): boolean {
  return month >= 1 && month <= 12 && day >= 1 && day <= daysIn(year, month);
}

/** Splits a real day of the years 0 to 9999, with or without a time. A space may stand for `T`. */
export function splitIsoDate(text: string): IsoDate | undefined {
  const [, day, year, month, dayOfMonth, time, zone] = ISO_DATE.exec(text) ?? [];
  if (day === undefined) return undefined;
  const isReal = isCalendarDay(Number(year), Number(month), Number(dayOfMonth));
  return isReal ? { day, time, zone } : undefined;
}

/** Whether the text is a day such as `2024-12-31` that every database takes, so not of the year 0. */
export function isDay(text: string): boolean {
  return splitIsoDate(text)?.day === text && !text.startsWith('0000');
}

/**
 * The instant of a date in ISO 8601, if a `Date` holds it exactly. A day alone is its midnight in
 * UTC. `withoutZone` says what becomes of a time that has no zone. The machine's never applies.
 */
export function parseInstant(text: string, withoutZone: 'utc' | 'refuse'): Date | undefined {
  const parts = splitIsoDate(text);
  if (!parts) return undefined;
  if (parts.time && !parts.zone && withoutZone === 'refuse') return undefined;
  const { day, time = '00:00', zone = 'Z' } = parts;
  if (time.length > MILLISECOND_TIME.length) return undefined;
  const instant = new Date(`${day}T${time}${zone}`);
  return Number.isNaN(instant.getTime()) ? undefined : instant;
}

/** The day of an instant in the machine's zone, which is what TypeORM stores in a `date` column. */
export function localDay(instant: Date): string | undefined {
  const shifted = new Date(instant.getTime() - instant.getTimezoneOffset() * 60_000);
  return Number.isNaN(shifted.getTime()) ? undefined : shifted.toISOString().slice(0, 10);
}
