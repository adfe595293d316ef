import fc from 'fast-check';
import {
  exactNumber,
  fitsSignedInteger,
  isNumberText,
  parseSafeInteger,
  sizeOfNumber,
  survivesDouble,
} from './numbers';

it.each([
  ['9007199254740991', 'integer'],
  ['-9007199254740992', 'bigint'],
  ['1.50', 'float'],
  ['0.30000000000000004', 'float'],
  ['0.30000000000000005', 'decimal'],
  ['1e308', 'float'],
  ['1e309', 'decimal'],
  ['1e-400', 'decimal'],
])('holds %s in the type %s', (text, size) => {
  expect(sizeOfNumber(text)).toBe(size);
  expect(exactNumber(text)).toBe(['integer', 'float'].includes(size) ? Number(text) : text);
});

it('knows that whatever a double prints survives it', () => {
  const double = fc.double({ noNaN: true, noDefaultInfinity: true });
  fc.assert(
    fc.property(double, (value) => survivesDouble(String(value))),
    { seed: 13 },
  );
});

it('knows the ends of a signed integer', () => {
  const texts = [-(2n ** 63n) - 1n, -(2n ** 63n), 2n ** 63n - 1n, 2n ** 63n, '1.5'].map(String);
  expect(texts.map((text) => fitsSignedInteger(text, 64))).toEqual([
    false,
    true,
    true,
    false,
    false,
  ]);
});

it('refuses what only Number takes for a number', () => {
  const texts = ['', ' ', '0x10', 'Infinity', '1_0', '.', `${'1'.repeat(1e6)}x`];
  expect(texts.filter((text) => isNumberText(text) || parseSafeInteger(text))).toEqual([]);
  expect(['-7', '9007199254740992', '1e3'].map(parseSafeInteger)).toEqual([
    -7,
    undefined,
    undefined,
  ]);
});
