import {
  dataFailureOf,
  entityBatches,
  ownTransaction,
  primaryManager,
  requireDialect,
  snapshotPages,
} from '@nestwright/kit/internal/database';
import { runInTransaction } from '@nestwright/kit/typeorm';
import { Check, Column, DataSource, Entity, ManyToOne, PrimaryColumn } from 'typeorm';
import {
  createDatabase,
  describeEachDatabase,
  describeEachServer,
  describeWith,
  gate,
} from '#testing';

@Entity()
@Check('place >= 0')
class Item {
  @PrimaryColumn() id: number;
  @Column() place: number;
  @ManyToOne(() => Item, { onDelete: 'RESTRICT' }) parent: Item;
}

@Entity()
class Reading {
  @PrimaryColumn({ type: 'bigint' }) sensor: string;
  @PrimaryColumn({ type: Date, precision: 6 }) at: Date;
  @Column() label: string;
}

let dataSource: DataSource;
async function open(kind, more = {}) {
  const { options } = await createDatabase(kind);
  const entities = [Item, Reading];
  dataSource = new DataSource({ ...options, entities, synchronize: true, ...more });
  await dataSource.initialize();
}
afterEach(async () => {
  if (dataSource?.isInitialized) await dataSource.destroy();
});

const range = (count) => Array.from({ length: count }, (_, n) => n + 1);
const items = () => primaryManager(dataSource).createQueryBuilder(Item, 'item');
async function fill(count) {
  for (let at = 0; at < count; at += 5000) {
    const ids = range(Math.min(5000, count - at)).map((n) => n + at);
    await dataSource.query(`INSERT INTO item (id, place) VALUES ${ids.map((n) => `(${n}, ${n})`)}`);
  }
}

it('refuses a database whose SQL we do not write', () => {
  const mssql = { options: { type: 'mssql' } } as DataSource;
  expect(() => requireDialect(mssql, 'CODE', 'The admin')).toThrow(
    /CODE: The admin .* not on mssql/,
  );
});

describeEachDatabase('the internal database helpers', (kind) => {
  beforeEach(() => open(kind));

  it("tell what is wrong with a statement's data", async () => {
    const failureOf = (work) => work.then(() => 'none', dataFailureOf);
    const { manager } = dataSource;
    await manager.insert(Item, { id: 1, place: 1 });
    await manager.insert(Item, { id: 2, place: 2, parent: { id: 1 } });
    if (kind === 'mysql') await manager.query('ALTER TABLE item ADD CHECK (place >= 0)');
    expect([
      await failureOf(manager.insert(Item, { id: 1, place: 1 })),
      await failureOf(manager.insert(Item, { id: 3, place: 1, parent: { id: 9 } })),
      await failureOf(manager.delete(Item, { id: 1 })),
      await failureOf(manager.insert(Item, { id: 3, place: null })),
      await failureOf(manager.query(`INSERT INTO item (id, place) VALUES ('x', 1)`)),
      await failureOf(manager.insert(Item, { id: 3, place: -1 })),
      await failureOf(manager.query('SELECT * FROM nothing_here')),
    ]).toEqual(['unique', 'foreignKey', 'foreignKey', 'required', 'value', 'rule', undefined]);
  });

  it.each([1200, 21_000])('give each of %i rows once while others write', async (count) => {
    await fill(count);
    const seen = [];
    for await (const narrow of entityBatches(items().orderBy('item.place'))) {
      seen.push(...(await narrow(items()).getMany()).map(({ id }) => id));
      // One row that was sent goes, another moves to the end, and the last one to the start.
      await dataSource.manager.delete(Item, { id: seen.at(-1) });
      await dataSource.manager.update(Item, { id: seen.at(-2) }, { place: count * 2 });
      await dataSource.manager.update(Item, { id: count }, { place: 0 });
    }
    expect(seen.sort((a, b) => a - b)).toEqual(range(count));
  });

  it('find rows by keys that JavaScript would round', async () => {
    await dataSource.query(
      `INSERT INTO reading (sensor, at, label) VALUES
       (9007199254740993, '2024-01-01 00:00:00.000001', 'a'),
       (1, '2024-01-01 00:00:00.123456', 'b')`,
    );
    const readings = () => dataSource.createQueryBuilder(Reading, 'reading');
    const labels = [];
    for await (const narrow of entityBatches(readings()))
      labels.push(...(await narrow(readings()).getMany()).map(({ label }) => label));
    expect(labels.sort()).toEqual(['a', 'b']);
  });

  it('page through one snapshot, and leave nothing behind when stopped early', async () => {
    await fill(50);
    const query = () => items().select('item.id', 'id').where('item.id > :id', { id: 5 });
    const ids = [];
    for await (const page of snapshotPages(query().orderBy('item.id'), { pageRows: 10 })) {
      ids.push(...page.map(({ id }) => id));
      await ownTransaction(dataSource, (manager) => manager.delete(Item, { id: 50 }));
    }
    expect(ids).toEqual(range(50).slice(5));

    for (let round = 0; round < 12; round++)
      for await (const page of snapshotPages(query(), { pageRows: 10 })) if (page) break;
    const left =
      kind === 'sqlite' ? await dataSource.query('SELECT * FROM sqlite_temp_master') : [];
    expect([left, await dataSource.manager.count(Item)]).toEqual([[], 49]);
  });
});

/** Runs `work` in as many transactions as the pool has connections, once all of them have begun. */
function inFullPool(size, work) {
  const allBegun = gate();
  let begun = 0;
  return Promise.all(
    range(size).map((n) =>
      dataSource.transaction(async () => {
        if (++begun === size) allBegun.open();
        await allBegun.passed;
        return work(n);
      }),
    ),
  );
}

describeEachServer('a pool that the callers have exhausted', (kind) => {
  it.each([{ poolSize: 4 }, { extra: { [kind === 'mysql' ? 'connectionLimit' : 'max']: 4 } }])(
    'holds up no call of ours, with %j',
    async (size) => {
      await open(kind, size);
      const counts = await inFullPool(4, async (id) => {
        await ownTransaction(dataSource, (manager) => manager.insert(Item, { id, place: 0 }));
        return primaryManager(dataSource).countBy(Item, { id });
      });
      expect(counts).toEqual([1, 1, 1, 1]);
    },
  );

  it('holds up no call that is made within another of ours', async () => {
    await open(kind, { poolSize: 2 });
    await inFullPool(2, (id) =>
      runInTransaction(dataSource, () =>
        ownTransaction(dataSource, (manager) => manager.insert(Item, { id, place: 0 })),
      ),
    );
    expect(await dataSource.manager.count(Item)).toBe(2);
  });
});

describeWith('postgres', 'PostgreSQL', () => {
  it('has no spare connection left once the pool answers again', async () => {
    await open('postgres', { poolSize: 1 });
    const connections = async (manager) =>
      (await manager.query('SELECT 1 FROM pg_stat_activity WHERE datname = current_database()'))
        .length;
    expect(await inFullPool(1, () => connections(primaryManager(dataSource)))).toEqual([2]);
    while ((await connections(dataSource)) > 1);
    expect(await connections(primaryManager(dataSource))).toBe(1);
  });

  it('confirms no transaction whose work has swallowed a failed statement', async () => {
    await open('postgres');
    const done = runInTransaction(dataSource, async (manager) => {
      await manager.insert(Item, { id: 1, place: 0 });
      await manager.insert(Item, { id: 1, place: 0 }).catch(() => undefined);
    });
    await expect(done).rejects.toThrow('aborted');
  });
});
