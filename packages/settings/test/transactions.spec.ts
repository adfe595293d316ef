import { setTimeout as sleep } from 'node:timers/promises';
import { Settings, SettingsHistory, SettingsParameter } from '@nestwright/settings';
import { createDatabase, createReplicated, describeEachServer, gate } from '#testing';
import { bootOn } from './database';

@Settings()
class ShopSettings {
  @SettingsParameter({ type: 'integer' }) count = 0;
}
const settings = [ShopSettings];

it("stores a value on SQLite that the app's transaction had saved too, and then undid", async () => {
  const { options } = await createDatabase('sqlite');
  const { manager, store, dataSource } = await bootOn(options, { settings });
  const saved = gate();
  const undone = dataSource.transaction(async () => {
    await manager.set('shop.count', 5);
    saved.open();
    await sleep(100);
    throw new Error('undo');
  });
  await saved.passed;
  await Promise.all([manager.set('shop.count', 5), undone.catch(() => undefined)]);
  expect(await store.read()).toMatchObject([{ values: { count: 5 } }]);
});

describeEachServer('the TypeORM store', (kind) => {
  it('saves and reads within as many transactions as the pool has connections', async () => {
    const { options } = await createDatabase(kind);
    const { app, manager, dataSource } = await bootOn({ ...options, poolSize: 3 }, { settings });
    const allBegun = gate();
    let begun = 0;
    const save = async () => {
      const count = ++begun;
      if (count === 3) allBegun.open();
      await allBegun.passed;
      await (await manager.for(`user:${count}`)).set('shop.count', count);
      await manager.set('shop.count', count);
      return (await app.get(SettingsHistory).list()).length;
    };
    const lengths = await Promise.all([1, 2, 3].map(() => dataSource.transaction(save)));
    expect(Math.max(...lengths)).toBe(6);
  });

  it('reads its history from the primary', async () => {
    const { options, replica } = await createReplicated(kind);
    await (await bootOn(replica.options, { settings })).app.close();
    const { app, manager } = await bootOn(options, { settings });
    await manager.set('shop.count', 1);
    expect(await app.get(SettingsHistory).list()).toHaveLength(1);
  });
});
