import fc from 'fast-check';
import { isCalendarDay, isDay, localDay, parseInstant, splitIsoDate } from './dates';

it('has the days that Date has, in a whole cycle of 400 years', () => {
  const wrong = [];
  for (let year = 1800; year < 2200; year++) {
    for (let month = 0; month <= 13; month++) {
      for (const day of [0, 1, 28, 29, 30, 31, 32]) {
        const date = new Date(Date.UTC(year, month - 1, day));
        const isReal = date.getUTCMonth() === month - 1 && date.getUTCDate() === day;
        if (isCalendarDay(year, month, day) !== isReal) wrong.push([year, month, day]);
      }
    }
  }
  expect(wrong).toEqual([]);
});

it('takes only a day that every database takes for a day', () => {
  expect(['2024-02-29', '0001-01-01'].map(isDay)).toEqual([true, true]);
  const others = ['2023-02-29', '0000-01-01', '2024-1-1', '2024-01-01T00:00', '+012024-12-31', ''];
  expect(others.filter(isDay)).toEqual([]);
});

it('splits a date into the parts that were written', () => {
  expect(splitIsoDate('2016-12-31 23:59:60.123456-05:30')).toEqual({
    day: '2016-12-31',
    time: '23:59:60.123456',
    zone: '-05:30',
  });
  const times = ['25:00', '24:01', '08:60', '08:00:61', '08:00+24:00', '8:00', ''];
  expect(times.filter((time) => splitIsoDate(`2024-12-31T${time}`))).toEqual([]);
});

it('reads back every instant of the years 0 to 9999', () => {
  const range = { min: new Date('0000-01-01'), max: new Date('9999-12-31'), noInvalidDate: true };
  fc.assert(
    fc.property(fc.date(range), (date) => {
      expect(parseInstant(date.toISOString(), 'refuse')).toEqual(date);
    }),
    { seed: 13 },
  );
});

it.each([
  ['2024-12-31', 'refuse', '2024-12-31T00:00:00.000Z'],
  ['2024-12-31 08:00', 'utc', '2024-12-31T08:00:00.000Z'],
  ['2024-12-31 08:00', 'refuse', undefined],
  ['2024-12-31T08:00:00.5+01:00', 'refuse', '2024-12-31T07:00:00.500Z'],
  ['2024-12-31T24:00Z', 'refuse', '2025-01-01T00:00:00.000Z'],
  ['2024-02-30T08:00Z', 'utc', undefined],
  ['2024-12-31T08:00:00.0001Z', 'utc', undefined],
  ['2016-12-31T23:59:60Z', 'utc', undefined],
] as const)('reads %s, with %s for a missing zone, as %s', (text, withoutZone, expected) => {
  expect(parseInstant(text, withoutZone)?.toISOString()).toBe(expected);
});

it('gives the day that the machine has at an instant', () => {
  expect(localDay(new Date(2024, 11, 31, 23, 59))).toBe('2024-12-31');
  expect(localDay(new Date(NaN))).toBeUndefined();
});
