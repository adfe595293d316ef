import { castValue } from './cast-value';

it.each([
  ['Y', 'boolean', true],
  ['off', 'boolean', false],
  ['2024-02-29T08:00:00.123456+01:00', 'date', '2024-02-29T08:00:00.123456+01:00'],
  ['100000000000000000000', 'float', 1e20],
  ['[9007199254740993, 1.50, "\\" 1e999"]', 'json', ['9007199254740993', 1.5, '" 1e999']],
] as const)('casts %s to %s', (text, cast, value) => {
  expect(castValue(text, cast, 'x')).toEqual(value);
});

it.each([
  ['2023-02-29', 'date'],
  ['2024-02-29T25:61', 'date'],
  ['9007199254740993', 'float'],
  ['9007199254740993', 'integer'],
] as const)('refuses to cast %s to %s', (text, cast) => {
  expect(() => castValue(text, cast, 'x')).toThrow('PIXIE_CAST_FAILED');
});

it('casts JSON with a string of 10 MB', () => {
  const text = 'a\n'.repeat(5e6);
  expect(castValue(JSON.stringify([text]), 'json', 'x')).toEqual([text]);
});
