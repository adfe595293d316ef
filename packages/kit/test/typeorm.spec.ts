import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { ModulesContainer } from '@nestjs/core';
import { getDataSourceToken, TypeOrmModule } from '@nestjs/typeorm';
import { AbstractKitModule, Kit } from '@nestwright/kit';
import {
  addModules,
  appDataSources,
  runInTransaction,
  typeOrmLists,
} from '@nestwright/kit/typeorm';
import { DataSource, EntitySchema } from 'typeorm';
import { bootContext, createDatabase, describeEachDatabase, runCommand, tempDir } from '#testing';
import { Note } from './fixtures/notes/entities/note.entity';
import { NotesModule } from './fixtures/notes/notes.module';
import { NotesService } from './fixtures/notes/services/notes.service';
import { moduleIn } from './module-in';

const MIGRATIONS = ['CreateNote1700000000001', 'AddText1700000000002'];

async function database(kind, extra = {}) {
  const { options } = await createDatabase(kind);
  return TypeOrmModule.forRoot({ ...options, autoLoadEntities: true, retryAttempts: 0, ...extra });
}

describeEachDatabase("a module's entities", (kind) => {
  const boot = async (extra?) =>
    bootContext({ imports: [await database(kind, extra), NotesModule.forRoot()] });

  it('name kit:migrate while their table is missing, and work after it', async () => {
    const app = await boot();
    const { notes } = app.get(NotesService);
    await expect(notes.find()).rejects.toThrow(
      /KIT_TABLE_MISSING: The table note of NotesModule .* kit:migrate/,
    );
    await expect(notes.query('SELECT * FROM other')).rejects.not.toThrow(/KIT_TABLE_MISSING/);

    expect((await runCommand(app, ['kit:migrate'])).stdout).toBe(
      MIGRATIONS.map((name) => `Applied ${name}\n`).join(''),
    );
    expect(await notes.find()).toEqual([{ id: 1, text: 'first' }]);
    expect((await runCommand(app, ['kit:migrate'])).stdout).toBe('No migration is pending.\n');
    expect((await runCommand(app, ['kit:migrate', '--dry-run'])).stdout).toBe(
      '-- No migration is pending.\n',
    );
  });

  it('have their SQL shown by --dry-run, which changes nothing', async () => {
    const app = await boot();
    const { code, stdout } = await runCommand(app, ['kit:migrate', '--dry-run']);

    expect(code).toBe(0);
    expect(stdout).toMatch(
      /-- CreateNote\d+\nCREATE TABLE .note.[^]*-- AddText\d+\n.*text[^]*INSERT INTO note/,
    );
    const runner = app.get(DataSource).createQueryRunner();
    expect([await runner.hasTable('note'), await runner.hasTable('migrations')]).toEqual([
      false,
      false,
    ]);
    await runner.release();
  });

  it('are migrated at boot if the app sets migrationsRun', async () => {
    expect(await (await boot({ migrationsRun: true })).get(NotesService).notes.count()).toBe(1);
  });

  it('share their record of migrations with a plain data source, as the TypeORM CLI has', async () => {
    const { options } = await createDatabase(kind);
    const lists = typeOrmLists(moduleIn('TopModule', {}, { requires: [NotesModule] }), NotesModule);
    const plain = await new DataSource({ ...options, ...lists }).initialize();
    expect((await plain.runMigrations()).map(({ name }) => name)).toEqual(MIGRATIONS);
    await plain.destroy();

    const app = await bootContext({
      imports: [TypeOrmModule.forRoot({ ...options, ...lists }), NotesModule],
    });
    expect(lists.entities).toEqual([Note]);
    expect((await runCommand(app, ['kit:migrate'])).stdout).toBe('No migration is pending.\n');
  });

  it("let the TypeORM CLI revert after kit:migrate, down to the app's own migration", async () => {
    const dir = tempDir({
      'own.js': `exports.Own1600000000000 = class Own1600000000000 {
        up(runner) { return runner.query('CREATE TABLE own (id int)'); }
        down(runner) { return runner.query('DROP TABLE own'); }
      }`,
    });
    const options = { ...(await createDatabase(kind)).options, migrations: [join(dir, '*.js')] };
    const app = await bootContext({
      imports: [TypeOrmModule.forRoot({ ...options, autoLoadEntities: true }), NotesModule],
    });
    await runCommand(app, ['kit:migrate']);

    const cli = addModules(new DataSource({ ...options, entities: { Note } }), NotesModule);
    await cli.initialize();
    try {
      expect(cli.options.entities).toEqual([Note]);
      expect(() => addModules(cli, NotesModule)).toThrow(/before initialize/);
      for (let left = 3; left > 0; left--) await cli.undoLastMigration();
      const again = (await cli.runMigrations()).map(({ name }) => name);
      expect(again).toEqual(['Own1600000000000', ...MIGRATIONS]);
    } finally {
      await cli.destroy();
    }
  });

  it('can be written by concurrent transactions, of which one fails', async () => {
    const app = await boot({ migrationsRun: true });
    const write = (id: number) =>
      runInTransaction(app.get(DataSource), async (manager) => {
        await manager.insert(Note, { id });
        await sleep(2);
        if (id === 3) throw new Error('undone');
      });
    await Promise.allSettled([2, 3, 4, 5].map(write));
    const notes = await app.get(NotesService).notes.find({ order: { id: 'ASC' } });
    expect(notes.map(({ id }) => id)).toEqual([1, 2, 4, 5]);
  });
});

describe('joining TypeORM', () => {
  it('nests a transaction on SQLite instead of waiting for itself', async () => {
    const app = await bootContext({
      imports: [await database('sqlite', { migrationsRun: true }), NotesModule],
    });
    const dataSource = app.get(DataSource);
    await runInTransaction(dataSource, async () => {
      await runInTransaction(dataSource, (manager) => manager.insert(Note, { id: 2 }));
      await runInTransaction(dataSource, (manager) => manager.insert(Note, { id: 1 })).catch(
        () => {},
      );
    });
    expect(await dataSource.manager.count(Note)).toBe(2);
  });

  it('reports a failed migration and leaves nothing behind', async () => {
    class Broken1700000000003 {
      up = (runner) => runner.query('NOT SQL');
    }
    const app = await bootContext({
      imports: [
        await database('sqlite', { migrations: [Broken1700000000003], logger: 'debug' }),
        NotesModule,
      ],
    });
    const { code, stderr } = await runCommand(app, ['kit:migrate']);
    expect([code, stderr]).toEqual([
      1,
      expect.stringMatching(/KIT_MIGRATION_FAILED[^]*Still pending: CreateNote.*Broken/),
    ]);
    await expect(app.get(NotesService).notes.count()).rejects.toThrow(/KIT_TABLE_MISSING/);
  });

  it("takes the module's own folder and data source", async () => {
    const Tag = new EntitySchema({
      name: 'Tag',
      columns: { id: { type: 'integer', primary: true } },
    });
    const index = { formatVersion: 1, files: { 'db/tag': { Tag } }, folders: [] };
    const module = moduleIn(
      'TagsModule',
      {},
      { index, entities: { dir: 'db/', dataSource: 'tags' } },
    );
    const app = await bootContext({
      imports: [await database('sqlite', { name: 'tags' }), module],
    });
    expect(app.get(getDataSourceToken('tags')).hasMetadata(Tag)).toBe(true);
  });

  it("takes the app's data source, where the module's repositories then lead", async () => {
    const module = moduleIn(
      'OtherModule',
      {},
      { dir: join(__dirname, 'fixtures/notes'), entities: true },
    );
    const app = await bootContext({
      imports: [
        await database('sqlite', { name: 'other', migrationsRun: true }),
        module.forRootAsync({ dataSource: 'other', useFactory: () => ({}) }),
      ],
    });
    expect(await app.get(NotesService).notes.count()).toBe(1);
  });

  it('takes a data source that the app initialises later, unless migrations would be lost', async () => {
    const entities = { dir: 'notes/entities' };
    @Kit({ dir: join(__dirname, 'fixtures'), entities })
    class LateModule extends AbstractKitModule {}

    const manual = await database('sqlite', { manualInitialization: true });
    const app = await bootContext({ imports: [manual, LateModule] });
    const dataSource = await app.get(DataSource).initialize();
    expect(dataSource.hasMetadata(Note)).toBe(true);
    await expect(bootContext({ imports: [manual, NotesModule] })).rejects.toThrow(
      /NotesModule has migrations, .* manualInitialization/,
    );
  });

  it('says what the app lacks', async () => {
    await expect(bootContext({ imports: [NotesModule] })).rejects.toThrow(
      /NotesModule has entities, but the app has no data source "default"/,
    );
    await expect(
      bootContext({
        imports: [await database('sqlite', { autoLoadEntities: false }), NotesModule],
      }),
    ).rejects.toThrow(/autoLoadEntities: true/);
    const late = NotesModule.forRootAsync({ useFactory: () => ({ dataSource: 'other' }) });
    await expect(bootContext({ imports: [await database('sqlite'), late] })).rejects.toThrow(
      /Put it beside useFactory/,
    );
  });
});

it('finds the data sources beside a provider that refuses every property', async () => {
  const refusing = new Proxy(
    {},
    {
      get: (_, key) => {
        if (key === '@instanceof') throw new Error('Only within a request.');
      },
    },
  );
  const app = await bootContext({
    imports: [TypeOrmModule.forRoot({ type: 'better-sqlite3', database: ':memory:' })],
    providers: [{ provide: 'REQUEST_PROXY', useValue: refusing }],
  });
  expect([...appDataSources(app.get(ModulesContainer)).keys()]).toEqual(['default']);
});
