import fc from 'fast-check';
import { parseStrictJson, quoteJsonNumbers, scanJsonKeys, stringifyJson } from './exact-json';

const awkwardText = fc.string({ unit: fc.constantFrom(...'"\\:,{}[]1-e \n') });
const awkwardJson = fc.jsonValue({ stringUnit: fc.constantFrom(...'"\\:,{}[]1-e \n') });

it('accepts whatever JSON.stringify writes', () => {
  fc.assert(
    fc.property(awkwardJson, fc.nat(2), (value, indent) => {
      const json = JSON.stringify(value, null, indent);
      expect(parseStrictJson(json)).toEqual(JSON.parse(json));
    }),
    { seed: 13, numRuns: 300 },
  );
});

it('quotes the numbers that JSON.parse finds, and nothing else', () => {
  fc.assert(
    fc.property(awkwardJson, fc.nat(2), (value, indent) => {
      const json = JSON.stringify(value, null, indent);
      const expected = JSON.parse(json, (_, one) => (typeof one === 'number' ? `#${one}` : one));
      expect(JSON.parse(quoteJsonNumbers(json, () => true, '#'))).toEqual(expected);
    }),
    { seed: 13, numRuns: 300 },
  );
});

it('gives the keys of the outermost object in the order of the text', () => {
  fc.assert(
    fc.property(fc.uniqueArray(awkwardText), awkwardJson, (keys, value) => {
      const members = keys.map((key) => `${JSON.stringify(key)} : ${JSON.stringify(value)}`);
      expect(scanJsonKeys(` {${members.join()}}`)).toEqual({ keys });
    }),
    { seed: 13 },
  );
});

it.each([
  ['{"a": {"b": 1,\n"\\u0062": 2}}', 'the key "\\u0062" is repeated on line 2'],
  ['[1,\n\n9007199254740993]', 'the number 9007199254740993 is too large to keep on line 3'],
  ['-1e999', 'the number -1e999 is too large to keep on line 1'],
])('refuses %j', (json, message) => expect(() => parseStrictJson(json)).toThrow(message));

it('takes a string of 10 MB of escapes', () => {
  const text = '\n"\\'.repeat(1.7e6);
  expect(parseStrictJson(JSON.stringify([text, 1]))).toEqual([text, 1]);
});

it('takes any depth', () => {
  const nested = (inner: string) => `${'{"a":['.repeat(1e5)}${inner}${']}'.repeat(1e5)}`;
  expect(() => parseStrictJson(nested('1e999'))).toThrow('1e999 is too large');
  expect(quoteJsonNumbers(nested('1'), () => true)).toBe(nested('"1"'));
});

it('writes a bigint as a string', () => {
  expect(stringifyJson({ id: 2n ** 64n })).toBe('{"id":"18446744073709551616"}');
});
