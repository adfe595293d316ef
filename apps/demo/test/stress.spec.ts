// Not about the demo itself: it stands here because it needs all the modules in one app.
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { TypeOrmModule } from '@nestjs/typeorm';
import { AdminModule } from '@nestwright/admin';
import { EntityMeta, Field } from '@nestwright/field';
import { EntityImporter, ImportModule } from '@nestwright/import';
import { KeyValueModule, KeyValueService } from '@nestwright/key-value';
import { Settings, SettingsManager, SettingsModule, SettingsParameter } from '@nestwright/settings';
import { SettingsTypeOrmModule } from '@nestwright/settings/typeorm';
import fc from 'fast-check';
import { AfterInsert, Column, DataSource, Entity, PrimaryColumn } from 'typeorm';
import {
  bootHttpApp,
  browserlessClient,
  createDatabase,
  describeEachDatabase,
  tempDir,
} from '#testing';

const SEED = Number(process.env.STRESS_SEED ?? 1);
const STEPS = Number(process.env.STRESS_STEPS ?? 200);
const WORKERS = 8;

@Entity()
@EntityMeta()
class Mark {
  @PrimaryColumn() @Field() name: string;
  @Column({ type: 'text', nullable: true }) @Field() text: string;

  /** Holds its transaction open while others run, and then perhaps fails it. */
  @AfterInsert()
  async linger() {
    await sleep(1);
    if (this.text === 'fail') throw new Error('injected');
  }
}

@Entity()
@EntityMeta()
class Roll {
  toString() {
    return 'Roll';
  }

  @PrimaryColumn() id: number;
  @Column({ type: 'text' }) @Field() names: string;
}

@Settings()
class StressSettings {
  @SettingsParameter() mark: string = '';
}

async function boot(options) {
  const { app, url } = await bootHttpApp('express', {
    imports: [
      TypeOrmModule.forRoot({
        ...options,
        entities: [Mark, Roll],
        autoLoadEntities: true,
        synchronize: true,
        poolSize: 4,
      }),
      AdminModule.forRoot({ authorize: () => true }),
      ImportModule.forRoot({ outputDir: tempDir() }),
      KeyValueModule.forRoot(),
      SettingsTypeOrmModule.forRoot({ pollMs: 20 }),
      SettingsModule.forRoot({ storage: 'typeorm', settings: [StressSettings] }),
    ],
  });
  const [db, kv, settings] = [
    app.get(DataSource),
    app.get(KeyValueService),
    app.get(SettingsManager),
  ];
  return { app, url, db, kv, settings };
}

/** Each step writes under a name of its own, and gives what was confirmed to it, or throws. */
function stepsOn(kind, { app, url, db, kv, settings }) {
  const injected = () => Promise.reject(new Error('injected'));
  const textOf = (fails) => (fails ? 'fail' : 'x'.repeat(3000));
  const saveSetting = async (name) => (await settings.for(`step:${name}`)).set('stress.mark', name);

  async function submit(path, fieldsOf) {
    const client = browserlessClient(url);
    const page = (await client.get(path)).text;
    const { status } = await client.submit(path, fieldsOf(page));
    if (status !== 200) throw new Error(`refused with ${status}`);
  }

  return {
    async adminCreate(name, fails) {
      await submit('/admin/mark/new', () => ({ name, text: textOf(fails) }));
      return [`row ${name}`];
    },
    // If two editors both win, the name of one is missing.
    async adminEdit(name) {
      await submit('/admin/roll/records/1/edit', (page) => ({
        '_was.names': /name="_was.names" value="(.*?)"/.exec(page)[1],
        names: `${/start( s\d+)*/.exec(page)[0]} ${name}`,
      }));
      return [`edit ${name}`];
    },
    async setting(name) {
      await saveSetting(name);
      return [`setting ${name}`];
    },
    async list(name) {
      await kv.add('marks', name);
      return [`entry ${name}`];
    },
    async counter() {
      await kv.increment('count');
      return ['count'];
    },
    async load(name, fails) {
      const names = Array.from({ length: 30 }, (_, n) => `${name}-${n}`);
      const text = `name,text\n${names.map((one) => `${one},a\n`).join('')}${fails ? ',b\n' : ''}`;
      await app
        .get(EntityImporter)
        .import(Mark, join(tempDir({ 'a.csv': text }), 'a.csv'), { batch: 7 });
      return names.map((one) => `row ${one}`);
    },
    async plainSave(name, fails) {
      await db.getRepository(Mark).save(Object.assign(new Mark(), { name, text: textOf(fails) }));
      return [`row ${name}`];
    },
    plainTransaction: (name, fails) =>
      db.transaction(async (manager) => {
        await manager.insert(Mark, { name });
        await sleep(3);
        return fails ? injected() : [`row ${name}`];
      }),
    async callsInTransaction(name, fails) {
      const ours = [];
      try {
        await db.transaction(async (manager) => {
          await manager.insert(Mark, { name });
          await saveSetting(name);
          await kv.add('marks', name);
          ours.push(`setting ${name}`, `entry ${name}`);
          if (fails) await injected();
        });
      } catch (error) {
        // They are part of the app's transaction on SQLite, and commit on their own elsewhere.
        if (kind === 'sqlite' || ours.length === 0) throw error;
        return ours;
      }
      return [...ours, `row ${name}`];
    },
    /** SQLite's file cannot grow for a moment. A server ends the connection of a transaction. */
    async outage(name) {
      if (kind === 'sqlite') {
        const { databaseConnection } = db.driver;
        databaseConnection.pragma('max_page_count = 1');
        await sleep(8);
        databaseConnection.pragma('max_page_count = 1000000');
        return [];
      }
      return db.transaction(async (manager) => {
        await manager.insert(Mark, { name });
        const end = {
          postgres: 'SELECT pg_terminate_backend(pg_backend_pid())',
          mysql: 'KILL CONNECTION_ID()',
        };
        await manager.query(end[kind]);
        return [`row ${name}`];
      });
    },
  };
}

async function storedIn({ db, kv, settings }, names) {
  const scoped = await Promise.all(names.map((name) => settings.for(`step:${name}`)));
  const roll = await db.manager.findOneBy(Roll, { id: 1 });
  return [
    ...(await db.manager.find(Mark)).map(({ name }) => `row ${name}`),
    ...(await kv.list('marks', { limit: names.length })).items.map(({ value }) => `entry ${value}`),
    ...scoped.flatMap((one) => one.value('stress.mark') || []).map((name) => `setting ${name}`),
    ...Array((await kv.get('count')) ?? 0).fill('count'),
    ...roll.names
      .split(' ')
      .slice(1)
      .map((name) => `edit ${name}`),
  ];
}

describeEachDatabase('a mix of writers and failures', (kind) => {
  it('leaves every confirmed write in the database, and no refused one', async () => {
    const { options } = await createDatabase(kind);
    const running = await boot(options);
    await running.db.manager.insert(Roll, { id: 1, names: 'start' });
    const steps = stepsOn(kind, running);
    const step = fc.tuple(fc.constantFrom(...Object.keys(steps)), fc.integer({ min: 0, max: 2 }));
    const plan = fc.sample(step, { seed: SEED, numRuns: STEPS, unbiased: true });

    const [confirmed, refusals, succeeded] = [[], [], new Set()];
    const queue = plan.entries();
    const work = async () => {
      for (const [n, [action, luck]] of queue) {
        try {
          confirmed.push(...(await steps[action](`s${n}`, luck === 0)));
          succeeded.add(action);
        } catch (error) {
          refusals.push(error.message);
        }
      }
    };
    await Promise.all(Array.from({ length: WORKERS }, work));
    await running.app.close();

    const stored = await storedIn(
      await boot(options),
      plan.map((_, n) => `s${n}`),
    );
    expect(stored.sort()).toEqual(confirmed.sort());
    expect(succeeded.add('outage').size).toBe(Object.keys(steps).length);
    const expected =
      /injected|refused with (409|500)|IMPORT_VALUE_INVALID|is full|terminating|killed/;
    expect(refusals.filter((message) => !expected.test(message))).toEqual([]);
    expect(refusals.length).toBeGreaterThan(STEPS / 10);
  });
});
