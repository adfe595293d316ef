import { awkwardSamples, createDatabase, describeEachDatabase } from '#testing';
import { boot } from './support';

const { texts, values } = awkwardSamples(60);
const names = texts.filter((text) => text !== '');

describeEachDatabase('the tables of key-value', (kind) => {
  let kv;
  beforeAll(async () => void ({ kv } = await boot((await createDatabase(kind)).options)));

  it('keep any JSON under any key', async () => {
    const valueAt = (at) => values[at % values.length];
    for (const [at, key] of names.entries()) await kv.set(key, valueAt(at));
    for (const [at, key] of names.entries())
      expect(JSON.stringify(await kv.get(key))).toBe(JSON.stringify(valueAt(at)));
  });

  it('keep any text as an entry of a list, and as its note', async () => {
    const note = texts.join('').slice(0, 900);
    expect(await kv.addMany('any', names, { note })).toBe(names.length);
    const { items } = await kv.list('any', { limit: 200 });
    expect(items.map(({ value }) => value).sort()).toEqual(names.toSorted());
    expect(new Set(items.map((item) => item.note))).toEqual(new Set([note]));
  });
});
