import { once } from 'node:events';
import { setImmediate, setTimeout as sleep } from 'node:timers/promises';
import { Logger } from '@nestjs/common';
import { ownTransaction, readingCommitted, guardSqlite } from '@nestwright/kit/internal/database';
import { currentSqliteTransaction, runInTransaction } from '@nestwright/kit/typeorm';
import Sqlite from 'better-sqlite3';
import { Column, DataSource, Entity, PrimaryColumn } from 'typeorm';
import { createDatabase, gate, startNode } from '#testing';

@Entity()
class Note {
  @PrimaryColumn() id: string;
  @Column({ default: '' }) text: string;
}

let dataSource: DataSource, notes, warned;

async function open({ guarded = true } = {}) {
  const { options } = await createDatabase('sqlite');
  dataSource = await new DataSource({
    ...options,
    entities: [Note],
    synchronize: true,
  }).initialize();
  notes = dataSource.getRepository(Note);
  if (guarded) guardSqlite(dataSource);
}

/** What another process would find. */
function committed() {
  const other = new Sqlite(dataSource.options.database as string);
  const ids = other.prepare('SELECT id FROM note ORDER BY id').pluck().all();
  other.close();
  return ids;
}

const ours = (id, text = '') =>
  ownTransaction(dataSource, (manager) => manager.insert(Note, { id, text }));
const undo = () => Promise.reject(new Error('undo'));

/** Lets the waiters' clock run, which is the only interval here. */
async function idle(ms) {
  await sleep(10);
  jest.advanceTimersByTime(ms);
}

const TRANSACTIONS = {
  'transaction()': (work) => dataSource.transaction(work),
  'runInTransaction()': (work) => runInTransaction(dataSource, work),
  'one of ours': (work) => ownTransaction(dataSource, work),
  'a query runner': async (work) => {
    const runner = dataSource.createQueryRunner();
    await runner.connect();
    await runner.startTransaction();
    try {
      await work(runner.manager);
      await runner.commitTransaction();
    } catch (error) {
      await runner.rollbackTransaction();
      throw error;
    } finally {
      await runner.release();
    }
  },
};

/** Opens a transaction that has written, and gives a function that rolls it back. */
async function hold(transaction) {
  const [begun, end] = [gate(), gate()];
  const done = transaction(async (manager) => {
    await manager.insert(Note, { id: 'held' });
    begun.open();
    await end.passed;
    await undo();
  });
  await begun.passed;
  return () => (end.open(), expect(done).rejects.toThrow('undo'));
}

beforeEach(() => {
  jest.useFakeTimers({
    doNotFake: ['nextTick', 'setImmediate', 'setTimeout', 'clearTimeout', 'queueMicrotask'],
  });
  warned = jest.spyOn(Logger.prototype, 'warn').mockImplementation();
});
afterEach(async () => {
  jest.useRealTimers();
  warned.mockRestore();
  await dataSource.destroy();
});

describe.each(Object.entries(TRANSACTIONS))('the rollback of %s', (_, transaction) => {
  beforeEach(() => open());

  it('takes no unrelated write along', async () => {
    const rollBack = await hold(transaction);
    const writes = Promise.all([
      ours('ours'),
      notes.save({ id: 'save' }),
      notes.insert({ id: 'insert' }),
      dataSource.query(`WITH one AS (SELECT 'with') INSERT INTO note (id) SELECT * FROM one`),
      dataSource.transaction((manager) => manager.save(Note, { id: 'transaction' })),
    ]);
    await sleep(10);
    await rollBack();
    await writes;
    expect(committed()).toEqual(['insert', 'ours', 'save', 'transaction', 'with']);
  });

  it('undoes all that its own code wrote, by whichever manager', async () => {
    const done = transaction(async () => {
      expect(currentSqliteTransaction()).toBeDefined();
      await Promise.all([notes.save({ id: 'save' }), ours('a'), ours('b')]);
      await dataSource.transaction((manager) => manager.save(Note, { id: 'nested' }));
      expect(await notes.count()).toBe(4);
      await undo();
    });
    await expect(done).rejects.toThrow('undo');
    expect([currentSqliteTransaction(), committed()]).toEqual([undefined, []]);
  });

  it('within another leaves the writes beside it', async () => {
    await dataSource.transaction(async () => {
      const rollBack = await hold((work) => setImmediate().then(() => transaction(work)));
      const beside = Promise.all([ours('ours'), notes.save({ id: 'save' })]);
      await sleep(10);
      await rollBack();
      await beside;
    });
    expect(committed()).toEqual(['ours', 'save']);
  });
});

describe('on a guarded connection', () => {
  beforeEach(() => open());

  it('keeps a write apart from a transaction that was begun just before it', async () => {
    const runner = dataSource.createQueryRunner();
    const results = await Promise.allSettled([
      dataSource.transaction(() => sleep(5).then(undo)),
      ours('a'),
      runner.startTransaction().then(() => sleep(5).then(() => runner.rollbackTransaction())),
      ours('b'),
    ]);
    expect(results.map(({ status }) => status === 'fulfilled')).toEqual([false, true, true, true]);
    expect(committed()).toEqual(['a', 'b']);
  });

  it('keeps the caller of a function apart from the transaction that it starts at once', async () => {
    async function job() {
      const runner = dataSource.createQueryRunner();
      await runner.startTransaction();
      await ours('inside');
      await sleep(20);
      await runner.rollbackTransaction();
    }
    const running = job();
    await sleep(5);
    expect(currentSqliteTransaction()).toBeUndefined();
    await Promise.all([ours('ours'), notes.save({ id: 'save' }), running]);
    expect(committed()).toEqual(['ours', 'save']);
  });

  it("waits for another process's write before it reads", async () => {
    const script = `const db = require('better-sqlite3')(process.argv[1]);
      db.exec("BEGIN; INSERT INTO note (id) VALUES ('theirs')");
      console.log('locked');
      setTimeout(() => db.exec('COMMIT'), 300);`;
    const { child } = startNode(['-e', script, dataSource.options.database as string]);
    await once(child.stdout, 'data');
    await ownTransaction(dataSource, async (manager) =>
      manager.insert(Note, { id: `after ${await manager.count(Note)}` }),
    );
    expect(committed()).toEqual(['after 1', 'theirs']);
  });

  it('commits only after a write that the transaction did not await', async () => {
    let write;
    await dataSource.transaction(async () => {
      write = ownTransaction(dataSource, (manager) =>
        sleep(10).then(() => manager.insert(Note, { id: 'late' })),
      );
      await setImmediate();
    });
    expect(committed()).toEqual(['late']);
    await write;
  });

  it('shows nobody the rows of our open transaction', async () => {
    const rollBack = await hold(TRANSACTIONS['one of ours']);
    const count = notes.count();
    await sleep(10);
    await rollBack();
    expect(await count).toBe(0);
  });

  it("lets the app read during its own transaction, unless the read asks for what's committed", async () => {
    const rollBack = await hold((work) =>
      dataSource.transaction((manager) => ours('ours').then(() => work(manager))),
    );
    const strict = readingCommitted(() => notes.count());
    expect(await notes.count()).toBe(2);
    await rollBack();
    expect(await strict).toBe(0);
  });

  it('stores later writes after the disk was full', async () => {
    const [{ page_count: pages }] = await dataSource.query('PRAGMA page_count');
    await dataSource.query(`PRAGMA max_page_count = ${pages}`);
    const large = 'x'.repeat(100_000);
    for (const id of ['a', 'b']) {
      await expect(ours(id, large)).rejects.toThrow('full');
      await expect(notes.save({ id, text: large })).rejects.toThrow('full');
    }
    await dataSource.query('PRAGMA max_page_count = 1000000');
    await Promise.all([ours('ours', large), notes.save({ id: 'save' })]);
    expect(committed()).toEqual(['ours', 'save']);
  });

  it('stores nothing more of a transaction that SQLite has rolled back by itself', async () => {
    const done = runInTransaction(dataSource, async (manager) => {
      await manager.insert(Note, { id: 'a' });
      await manager.query(`INSERT OR ROLLBACK INTO note (id) VALUES ('a')`).catch(() => undefined);
      await expect(ours('b')).rejects.toThrow('KIT_TRANSACTION_ABORTED');
      await expect(notes.insert({ id: 'c' })).rejects.toThrow('KIT_TRANSACTION_ABORTED');
    });
    await expect(done).rejects.toThrow(/KIT_TRANSACTION_ABORTED.*UNIQUE/);
    await ours('next');
    expect(committed()).toEqual(['next']);
  });

  it('recovers from a commit that is refused', async () => {
    await dataSource.query('CREATE TABLE tag (id REFERENCES note DEFERRABLE INITIALLY DEFERRED)');
    const refused = ownTransaction(dataSource, (manager) =>
      manager.query('INSERT INTO tag VALUES (1)'),
    );
    await expect(refused).rejects.toThrow('FOREIGN KEY');
    await ours('next');
    expect(committed()).toEqual(['next']);
  });

  it('waits for a transaction that the app began in plain SQL', async () => {
    await dataSource.query('BEGIN');
    const write = ours('ours');
    await notes.insert({ id: 'undone' });
    await dataSource.query('ROLLBACK');
    await write;
    expect(committed()).toEqual(['ours']);
  });

  it("lets the app's work into a transaction that waits for it, and refuses ours", async () => {
    // As a test does that wraps its requests in a transaction.
    await setImmediate().then(() => dataSource.createQueryRunner().startTransaction());
    const [save, refused] = [notes.save({ id: 'save' }), ours('ours').catch((error) => error)];
    await idle(1000);
    await save;
    expect(warned).toHaveBeenCalledWith(expect.stringContaining('KIT_SQLITE_SHARED'));
    await expect(dataSource.transaction(() => ours('guest'))).rejects.toThrow('KIT_SQLITE_BUSY');
    await notes.save({ id: 'at once' });
    await idle(30_000);
    expect((await refused).code).toBe('KIT_SQLITE_BUSY');
    await dataSource.createQueryRunner().rollbackTransaction();
    await ours('next');
    expect(committed()).toEqual(['next']);
  });

  it('refuses a write sooner than let it into ours', async () => {
    const rollBack = await hold(TRANSACTIONS['runInTransaction()']);
    const refused = notes.save({ id: 'save' }).catch((error) => error);
    await idle(30_000);
    expect((await refused).code).toBe('KIT_SQLITE_BUSY');
    await rollBack();
  });

  it('tells subscribers of each level, and lets them write after a commit or a query', async () => {
    const events = [];
    dataSource.subscribers.push({
      afterTransactionStart: () => void events.push('start'),
      afterTransactionRollback: () => void events.push('rollback'),
      async afterTransactionCommit({ queryRunner }) {
        events.push(queryRunner.isTransactionActive ? 'release' : 'commit');
        if (events.length === 6) await notes.insert({ id: 'after commit' });
      },
      async afterQuery({ query }) {
        if (query === 'SELECT 1') await notes.save({ id: 'after query' });
      },
    });
    await dataSource.transaction(async () => {
      await ours('a');
      await ours('a').catch(() => undefined);
    });
    expect(events).toEqual(['start', 'start', 'release', 'start', 'rollback', 'commit']);
    await dataSource.query('SELECT 1');
    expect(committed()).toEqual(['a', 'after commit', 'after query']);
  });

  it('goes on after the data source has connected again', async () => {
    await ours('a');
    await dataSource.destroy();
    await dataSource.initialize();
    const rollBack = await hold(TRANSACTIONS['transaction()']);
    const write = ours('b');
    await rollBack();
    await write;
    expect(committed()).toEqual(['a', 'b']);
  });
});

describe('the first runInTransaction() on a connection', () => {
  beforeEach(() => open({ guarded: false }));
  const first = () => runInTransaction(dataSource, (manager) => manager.insert(Note, { id: 'a' }));

  it('waits for a transaction that is open', async () => {
    const rollBack = await hold(TRANSACTIONS['transaction()']);
    const write = first();
    await sleep(10);
    await rollBack();
    await write;
    expect(committed()).toEqual(['a']);
  });

  it('becomes part of one that waits for it', async () => {
    const done = dataSource.transaction(() => first().then(() => notes.save({ id: 'b' })));
    await idle(5000);
    await done;
    expect(committed()).toEqual(['a', 'b']);
  });
});
