import fc from 'fast-check';
import { awkwardJson } from '#testing';
import { compactJson, indentedJson, parseJsonFile } from './json-text';

it('indents as JSON.stringify does', () => {
  const property = fc.property(awkwardJson(), (value) => {
    expect(indentedJson({ value, gone: undefined })).toBe(JSON.stringify({ value }, null, 2));
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

it('writes what is too deep for JSON.stringify', () => {
  const inner = JSON.stringify(fc.sample(awkwardJson(), { seed: 2, numRuns: 100 }));
  const text = `${'[{"a":'.repeat(10_000)}${inner}${'}]'.repeat(10_000)}`;
  expect(compactJson(JSON.parse(text))).toBe(text);
});

it.each([
  ['{\n"a": 1,\n}', 3],
  ['{\n"a": [1,\n],\n"b": 2}', 3],
  ['{\n"a": hunter2,\n"b": 2\n}', 2],
  ['{\n"a": "hunter2\n"}', 2],
  ['{\n"a": 1\n"b": 2}', 3],
  ['{\n"a": [\n\n', 2],
  ['{}\n{}', 2],
  ['{"a": 1,\n"a": 2}', 2],
])('gives the line of the fault in %j, and none of its text', (text, line) => {
  expect(() => parseJsonFile(text)).toThrow(new RegExp(`^(?!.*hunter2).* on line ${line}$`));
});
