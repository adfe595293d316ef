import { parseJson } from './parse-json';
import { NumberText } from './source';

it('keeps a long number beside a string of 10 MB of escapes', () => {
  const text = 'a\n'.repeat(5e6);
  const parsed = parseJson(`[${JSON.stringify(text)}, 9007199254740993]`);
  expect(parsed).toEqual([text, new NumberText('9007199254740993')]);
});

it('keeps a long number at any depth', () => {
  let value = parseJson(`${'['.repeat(5e4)}9007199254740993${']'.repeat(5e4)}`);
  while (Array.isArray(value)) value = value[0];
  expect(value).toBe('9007199254740993');
});
