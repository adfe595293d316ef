import fc from 'fast-check';
import { parse, stringify } from 'yaml';
import { awkwardJson } from '#testing';
import { formatYaml, parseYaml } from './yaml';

const nested = (depth, value) => (depth === 0 ? value : [nested(depth - 1, value)]);

it('writes any JSON so that it reads back, trimmed too, and as YAML 1.1', () => {
  const property = fc.property(awkwardJson(), fc.constantFrom(0, 1, 15), (inner, depth) => {
    const json = JSON.stringify(nested(depth, inner));
    const text = Buffer.from(formatYaml(JSON.parse(json))).toString();
    expect(JSON.stringify(parseYaml(text))).toBe(json);
    expect(JSON.stringify(parseYaml(text.trim()))).toBe(json);
    expect(JSON.stringify(parse(text, { version: '1.1' }))).toBe(json);
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
});

it('reads a line of one space as the first release wrote it, and keeps a real backslash', () => {
  const property = fc.property(
    fc.array(fc.constantFrom(' ', '  ', '', '\\', '\\ ', 'a')),
    (lines) => {
      const text = ['A first line that has more than forty characters.', ...lines].join('\n');
      const released = stringify({ a: { text } }, { lineWidth: 0, blockQuote: false });
      expect(parseYaml(released)).toEqual({ a: { text } });
    },
  );
  fc.assert(property, { seed: 2, numRuns: 300 });
});

it('follows aliases', () => {
  expect(parseYaml('a: &x [1]\nb: *x\nc: &x 2\nd: *x')).toEqual({ a: [1], b: [1], c: 2, d: 2 });
});

const doubling = Array.from({ length: 40 }, (_, n) => `- &a${n + 1} [*a${n}, *a${n}]`);

it.each([
  ['an alias within its anchor', 'a: 1\nb: &x [*x]', /\*x needs an anchor .* line 2/],
  ['aliases that double', ['- &a0 []', ...doubling].join('\n'), /aliases repeat too much/],
  ['deep nesting', `a:\n  ${'['.repeat(50_000)}`, /more than 200 levels .* line 2/],
  ['a repeated key', 'a: 1\n"a": 2', /"a" is repeated on line 2/],
  ['a merge key', 'a: &x { b: 1 }\nc:\n  <<: *x', /merge key.* line 3/],
  ['a leading zero', 'a:\n  - 007', /007 .* line 2/],
  ['a second document', 'a: 1\n---\na: 2', /second document starts on line 2/],
  ['a no-break space', 'a: 1\nb:\u00a02\nc: 3', /no-break space .* line 2/],
  ['a Markdown fence', '```yaml\na: 1\n```', /Markdown fence .* line 1/],
  ['a tab as indentation', 'a:\n\tb: 1', /Tabs .* line 2/],
])('refuses %s', (_, text, message) => {
  expect(() => parseYaml(text)).toThrow(message);
});
