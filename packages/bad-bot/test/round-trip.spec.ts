import { randomUUID } from 'node:crypto';
import { RedisBanStore } from '@nestwright/bad-bot/redis';
import { awkwardSamples, describeWith } from '#testing';

const { texts } = awkwardSamples(100);

describeWith('redis', 'the lists in Redis', (connection) => {
  it('keep any value and note, in the list and in its changes', async () => {
    const store = new RedisBanStore({ connection, prefix: `nw-test:${randomUUID()}` });
    try {
      await store.addMany('l', ['first'], { ttl: '1m' });
      const { cursor } = await store.changes('l');
      await store.remove('l', 'first');
      const kept = new Map(texts.map((value, at) => [value, texts.at(-at)]));
      for (const [value, note] of kept) await store.addMany('l', [value], { note, ttl: '1m' });
      for (const { entries } of [await store.changes('l'), await store.changes('l', cursor)])
        expect(new Map(entries.map(({ value, note }) => [value, note]))).toEqual(kept);
      for (const value of texts) expect(await store.remove('l', value)).toBe(true);
    } finally {
      store.close();
    }
  });
});
