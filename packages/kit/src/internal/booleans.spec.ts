import { inferBoolean, parseBoolean } from './booleans';

it.each([
  ['true', 'false'],
  ['Yes', 'NO'],
  [' on ', 'off\n'],
  ['1', '0'],
  ['T', 'f'],
  ['y', 'N'],
])('reads %j and %j where a boolean is expected', (yes, no) => {
  expect([parseBoolean(yes), parseBoolean(no)]).toEqual([true, false]);
});

it.each(['', 'maybe', '2', '01', 'truee', 'constructor'])('takes %j for no boolean', (text) => {
  expect(parseBoolean(text)).toBeUndefined();
});

it('infers a boolean only from words that can be nothing else', () => {
  expect(['TRUE', 'yes', 'False', 'no'].map(inferBoolean)).toEqual([true, true, false, false]);
  expect(new Set(['1', '0', 'Y', 'F', 'on'].map(inferBoolean))).toEqual(new Set([undefined]));
});
