import { join } from 'node:path';
import { Writable } from 'node:stream';
import { EventEmitterModule, OnEvent } from '@nestjs/event-emitter';
import { TypeOrmModule } from '@nestjs/typeorm';
import fc from 'fast-check';
import { Check, Column, DataSource, Entity, PrimaryColumn } from 'typeorm';
import { bootContext, createDatabase, describeEachDatabase, gate, tempDir } from '#testing';
import { EntityExporter, EntityImporter, ImportConvertRowEvent, ImportModule } from '../src';

class Label {
  constructor(readonly text: string) {}
}
const label = {
  to: (value) => (value instanceof Label ? value.text : value),
  from: (text) => text,
};

@Entity()
@Check('stock >= 0')
class Part {
  @PrimaryColumn() id: number;
  @Column({ type: 'varchar', nullable: true, unique: true }) code: string;
  @Column({ default: 7 }) stock: number;
  @Column({ type: 'bigint', nullable: true }) serial: string;
  @Column({ type: 'simple-json', nullable: true, transformer: label }) extra: unknown;
}

const file = (text, name = 'parts.csv') => join(tempDir({ [name]: text }), name);
const csv = (count) =>
  `id,stock\n${Array.from({ length: count }, (_, n) => `${n + 1},1\n`).join('')}`;

async function boot({ kind = 'sqlite', onRow = undefined } = {}) {
  class Listener {
    @OnEvent(ImportConvertRowEvent.name) row(event) {
      return onRow(event);
    }
  }
  const { options } = await createDatabase(kind as 'sqlite');
  const app = await bootContext({
    imports: [
      TypeOrmModule.forRoot({ ...options, entities: [Part], synchronize: true }),
      EventEmitterModule.forRoot(),
      ImportModule.forRoot({ outputDir: tempDir() }),
    ],
    providers: onRow ? [Listener] : [],
  });
  const dataSource = app.get(DataSource);
  return {
    app,
    dataSource,
    parts: dataSource.getRepository(Part),
    importer: app.get(EntityImporter),
  };
}

describe('a load on SQLite', () => {
  it('lets the app read and write while it reads its file, and takes none of that along', async () => {
    const [halfway, goOn] = [gate(), gate()];
    const { importer, parts, dataSource } = await boot({
      onRow: ({ index }) => index === 2500 && (halfway.open(), goOn.passed),
    });
    await parts.save({ id: 9000 });
    const load = importer.import(Part, file(`${csv(3000)}3001,-1\n`), { reset: true });
    await halfway.passed;
    await parts.save({ id: 9001 });
    expect(await parts.count()).toBe(2);

    let outcome;
    load.catch((error) => (outcome = error.message));
    goOn.open();
    for (let id = 9002; !outcome; id++) {
      await parts.save({ id });
      expect(await parts.count()).toBe(id - 8999);
      await new Promise(setImmediate);
    }
    expect(outcome).toMatch(/^IMPORT_ROW_REFUSED: Line 3002/);
    expect(await dataSource.query('SELECT * FROM sqlite_temp_master')).toEqual([]);
  });

  it('hands hooks the very object that a listener made', async () => {
    const { importer, parts } = await boot({
      onRow: (event) => (event.row.extra = new Label(`part ${event.row.id}`)),
    });
    await importer.import(Part, file(csv(2)), { hooks: true });
    expect((await parts.find()).map(({ extra }) => extra)).toEqual(['part 1', 'part 2']);
  });

  it('gives the same table and result through its stage as straight', async () => {
    const { importer, dataSource } = await boot();
    const row = fc.record(
      {
        id: fc.integer({ min: 1, max: 30 }),
        code: fc.option(fc.stringMatching(/^[a-e\d]{1,2}$/)),
        stock: fc.oneof({ weight: 12, arbitrary: fc.nat(5) }, fc.constantFrom(-1, null, 'x')),
        serial: fc.constantFrom(null, 1, '#9007199254740993#'),
        extra: fc.constantFrom(null, [1], { a: { b: 'c' } }, 'text'),
      },
      { requiredKeys: ['id', 'code', 'serial', 'extra'] },
    );
    const options = fc.record({
      batch: fc.integer({ min: 1, max: 6 }),
      skipInvalid: fc.boolean(),
      hooks: fc.boolean(),
    });
    const property = fc.asyncProperty(
      fc.array(row, { minLength: 1, maxLength: 25 }),
      options,
      async (rows, given) => {
        const lines = rows.map((one) => JSON.stringify(one).replace(/"#|#"/g, ''));
        const path = file(lines.join('\n'), 'parts.jsonl');
        const load = async (isAlone) => {
          await dataSource.query('DELETE FROM part');
          const result = await importer.import(Part, path, { ...given, isAlone }).catch(String);
          const sql = 'SELECT id, code, stock, quote(serial), extra FROM part ORDER BY id';
          return [result, await dataSource.query(sql)];
        };
        expect(await load(false)).toEqual(await load(true));
      },
    );
    await fc.assert(property, { seed: 13, numRuns: 60 });
  });
});

describeEachDatabase('an export', (kind) => {
  it('gives the rows of one moment, and keeps no writer waiting for its reader', async () => {
    const { app, importer, parts } = await boot({ kind });
    await importer.import(Part, file(csv(4500)));
    let text = '';
    const output = new Writable({
      highWaterMark: 1,
      write(chunk, _encoding, done) {
        text += chunk;
        const writes = text.includes('\n1,')
          ? parts.save([{ id: 4500, stock: 2 }, { id: 4501 }])
          : undefined;
        Promise.resolve(writes).then(() => done(), done);
      },
    });
    expect((await app.get(EntityExporter).export(Part, output)).recordCount).toBe(4500);
    expect(text).toMatch(/\n4500,,1,,\s*$/);
    expect(await parts.count()).toBe(4501);
  });
});
