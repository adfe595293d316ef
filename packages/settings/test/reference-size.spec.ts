import { boot } from './boot';

it('leaves references as written once a value has taken in 16 MB, and boots again', async () => {
  const definitions = ['a', 'b'].map((name) => ({ name: `x.${name}`, type: 'text', default: '' }));
  const { file, manager } = await boot({ settings: [], definitions });
  await manager.set('x.a', '%x.b%'.repeat(1000));
  const { warnings } = await manager.set('x.b', 'b'.repeat(1_000_000));
  expect(warnings).toEqual([expect.stringContaining('more than 16 MB')]);

  const next = await boot({ file, settings: [], definitions });
  expect(next.manager.getString('x.a')).toHaveLength(16 * 1_000_000 + 984 * '%x.b%'.length);
});
