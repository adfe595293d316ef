import { DataSource } from 'typeorm';
import { createDatabase, createReplicated, describeEachServer, gate } from '#testing';
import { boot } from './support';

describeEachServer('KeyValueService', (kind) => {
  it('works within as many transactions as the pool has connections', async () => {
    const { app, kv } = await boot({ ...(await createDatabase(kind)).options, poolSize: 3 });
    const allBegun = gate();
    let begun = 0;
    const work = async () => {
      if (++begun === 3) allBegun.open();
      await allBegun.passed;
      const count = await kv.increment('hits');
      await kv.add('seen', String(count));
      return [await kv.has('seen', String(count)), await kv.getOrCompute('one', () => 1)];
    };
    const results = await Promise.all([1, 2, 3].map(() => app.get(DataSource).transaction(work)));
    expect([results, await kv.get('hits')]).toEqual([Array(3).fill([true, 1]), 3]);
  });

  it('reads its own writes beside a replica that lags', async () => {
    const { options, replica } = await createReplicated(kind);
    await (await boot(replica.options)).app.close();
    const { kv } = await boot(options);
    await Promise.all([kv.set('key', 1), kv.add('names', 'a')]);
    expect([await kv.get('key'), await kv.has('names', 'a')]).toEqual([1, true]);
  });
});
