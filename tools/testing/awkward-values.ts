import type * as FastCheck from 'fast-check';

// Most specs have no property test, and need not pay for loading it.
// eslint-disable-next-line @typescript-eslint/no-require-imports
const fastCheck = (): typeof FastCheck => require('fast-check');

const PIECES = [
  ...'\0\t\n\r \x1a\x1b\x7f\x85\xa0\u2028\u3000\ufeff\ufffd\uffff"\'\\#:-?,[]{}&*!|>%@`éß😀',
  ...['\ud800', '\udc00', '\r\n', '\n \n', '\n  \n', '\n\n', ': ', ' #', '- ', '\\n', '\\u0041'],
  ...['__proto__', 'constructor', 'toJSON', '<<', '---', '...', '{{ssm:x}}', '$&', '$1'],
  ...['null', '~', 'true', 'no', '007', '0x1F', '1e3', '-0', '.inf', '12:30', '2024-01-02'],
  ...['9007199254740993', '0.1234567890123456789', 'a line that is longer than forty characters'],
];
const NUMBERS = [-0, 0.1, 1e20, 1e21, -1e-7, 2 ** 53, Number.MAX_VALUE, Number.MIN_VALUE];

/** Text that tends to break formats: controls, lone surrogates, blank lines, look-alikes of syntax. */
export function awkwardText(): FastCheck.Arbitrary<string> {
  const fc = fastCheck();
  const piece = fc.constantFrom(...PIECES);
  return fc.oneof(
    piece,
    fc.array(piece, { maxLength: 8 }).map((pieces) => pieces.join('')),
    fc.string({ unit: 'binary', maxLength: 8 }),
  );
}

/** JSON with such text as values and keys, and numbers at the edges of a double. */
export function awkwardJson(): FastCheck.Arbitrary<unknown> {
  const fc = fastCheck();
  const number = fc.oneof(
    fc.constantFrom(...NUMBERS),
    fc.double({ noNaN: true, noDefaultInfinity: true }),
  );
  return fc.letrec((tie) => ({
    json: fc.oneof(
      { maxDepth: 3 },
      fc.oneof(awkwardText(), number, fc.constantFrom(null, true, false)),
      fc.array(tie('json'), { maxLength: 4 }),
      fc.array(fc.tuple(awkwardText(), tie('json')), { maxLength: 4 }).map(Object.fromEntries),
    ),
  })).json;
}

/**
 * The same values in each run, for a format that is too slow to write them one by one. Compare them
 * as JSON text: Jest's `toEqual` overlooks a key named `__proto__`, and JSON has no `-0`.
 */
export function awkwardSamples(count: number): { texts: string[]; values: unknown[] } {
  const { sample } = fastCheck();
  const options = { seed: 13, numRuns: count };
  return {
    texts: [...new Set([...PIECES, ...sample(awkwardText(), options)])],
    values: [...NUMBERS, JSON.parse('{"__proto__":{"a":1}}'), ...sample(awkwardJson(), options)],
  };
}

/** A value as a line of converted JSONL, where a whole number beyond 2^53 is a string of its digits. */
export function convertedJson(value: unknown): string {
  const isLong = (part: unknown): boolean =>
    typeof part === 'number' && !Number.isSafeInteger(part) && /^-?\d+$/.test(String(part));
  return JSON.stringify(value, (_, part: unknown) => (isLong(part) ? String(part) : part));
}
