import { misspeltNames } from './misspelt-names';

it('names a domain that is indented among the values', () => {
  const definitions = [{ name: 'mail', parameters: new Map([['footer', {}]]) }];
  const sections = [{ settings: 'mail', version: 1, values: { footer: 'x', domain: 'beta' } }];
  expect(misspeltNames(definitions as never, sections, 'The file')).toEqual([
    expect.stringContaining('"domain" among the values of "mail", so they apply to the whole app'),
  ]);
});
