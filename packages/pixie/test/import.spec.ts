import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Injectable } from '@nestjs/common';
import { OnEvent } from '@nestjs/event-emitter';
import Ajv from 'ajv/dist/2020';
import * as pixie from '@nestwright/pixie';
import { nestwrightBin, runNode, startMeilisearch } from '#testing';
import { config, project } from './support/project';

const jsonl = (text) =>
  text
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));

it('writes a config that runs, with a table for each file', async () => {
  const films = Array.from(
    { length: 8 },
    (_, n) => `tt${n},Film ${n},${n % 2 ? 'Drama' : 'War'},${1990 + n}`,
  );
  const { run, box, dir } = await project({
    'p/Title basics.csv': ['IMDb ID,Title,Genre,Year', ...films].join('\n'),
    'p/votes.json': '[{"id":1},{"id":1}]',
    'p/broken.json': '[{',
  });
  expect(await run('init')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('broken.json got no table'),
  });
  expect(readFileSync(join(dir, 'p.yaml'), 'utf8')).toContain('indexes: [genre, year|integer]');
  expect((await run('init')).stderr).toContain('--force');
  expect((await run('import')).code).toBe(0);
  expect(box().table('title_basics').get('tt3')).toMatchObject({ title: 'Film 3', year: 1993 });
  expect(box().table('votes').where().all()).toEqual([
    { rowNumber: 1, id: 1 },
    { rowNumber: 2, id: 1 },
  ]);
  await run('import', '--limit', '3');
  expect(box().table('title_basics').count()).toBe(3);
});

it('numbers the rows where a column is unique only by chance, and prints each key', async () => {
  const { run, box } = await project({
    'p/orders.csv': 'customer_id,total\n7,1.5\n8,2.5\n',
    'p/customers.csv': 'customer_id,name\n7,Ann\n8,Bo\n',
  });
  expect((await run('init')).stderr).toMatch(/orders\.csv: .*by chance: customerId/);
  expect((await run('import')).stdout).toMatch(/customers .* customerId\norders .* id\n/);
  expect(box().table('orders').get(1)).toMatchObject({ customerId: 7 });
});

it('renames, replaces, splits, casts and adds columns', async () => {
  const { run, box } = await project({
    't.csv':
      'ConstituentID,old_name,Old Price,Genre,Tags,Big,Ok,Data,Junk\n1,Ann,"$1,200.50",a| b|,"007,x",12345678901234567890,y,"[9007199254740993,1]",z\n',
    'p.yaml': config(
      'rename: { /^Constituent/: id, /^old_(.+)/: $1, /^old/i: price }',
      'drop: junk',
      "replace: { price: { '/[$,]/g': '' }, name: { n: '$&' } }",
      "split: [genre|, 'tags,']",
      'cast: { price: float, ok: boolean, data: json }',
      'constants: { zip: 007, n: 5, digits: 12345678901234567891 }',
      'timestamps: [importedAt]',
      'key: id|integer',
    ),
  });
  expect((await run('import')).code).toBe(0);
  expect(box().get(1)).toEqual({
    id: 1,
    name: 'A$&$&',
    price: 1200.5,
    genre: ['a', 'b'],
    tags: ['007', 'x'],
    big: '12345678901234567890',
    ok: true,
    data: ['9007199254740993', 1],
    zip: '007',
    n: 5,
    digits: '12345678901234567891',
    importedAt: expect.stringMatching(/^\d{4}-.*Z$/),
  });
  const schema = JSON.parse((await run('schema')).stdout);
  const valid = new Ajv({ strict: false }).compile(schema);
  expect([valid(box().get(1)), valid({ ...box().get(1), genre: [1] })]).toEqual([true, false]);
});

it('keeps 1 beside 1.0, and sets aside each row that it cannot store', async () => {
  const { run, box, dir, write } = await project({
    't.csv': 'k,n\n1,1\n1.0,2\n1,3\n,4\n2,x\n3,9007199254740993\n4,5,6\n1.00,NA\n',
    'p.yaml': config('key: k', 'cast: { n: integer }'),
  });
  expect((await run('import')).code).toBe(2);
  expect(box().where().all()).toEqual([
    { k: '1', n: 1 },
    { k: '1.0', n: 2 },
    { k: '1.00', n: null },
  ]);
  const path = join(dir, 'p.pixie.rejected.jsonl');
  const rejected = jsonl(readFileSync(path, 'utf8'));
  expect(rejected.map(({ line }) => line)).toEqual([4, 5, 6, 7, 8]);
  expect(rejected[0]).toMatchObject({
    reason: expect.stringContaining('Line 2 already has the k "1"'),
    row: { k: '1', n: '3' },
  });

  write('t.csv', 'k,n\n5,x\n');
  expect((await run('import')).stderr).toContain('PIXIE_IMPORT_EMPTY');
  expect(box().count()).toBe(3);
  write('t.csv', 'k,n\n5,1\n');
  await run('import');
  expect([box().count(), existsSync(path)]).toEqual([1, false]);
});

const twoTables = {
  't.csv': 'id\na\nb\nc,ragged\n',
  'd.json': '[{"id":1},{"id":2},{"id":3}]',
  'p.yaml': `${config('key: id')}\n  drawings: { file: d.json, key: id }`,
};

it('shows its progress as a share of the rows of all tables', async () => {
  const { run } = await project(twoTables);
  expect((await run('import')).stderr).toContain('Importing 100% 5/5');
  expect((await run('import', '--limit', '2')).stderr).toContain('Importing 100% 4/4');
});

it("asks which table is meant, also if one of the config's is called drawings", async () => {
  const { run } = await project(twoTables);
  await run('import');
  expect((await run('export')).stderr).toContain('Name a table with --table: t, drawings.');
});

it('keeps lone surrogates in the keys of a JSON file', async () => {
  const { run, box } = await project({
    't.csv': '[{"k":"\\ud800"},{"k":"\\ud801"}]',
    'p.yaml': config('key: k'),
  });
  await run('import');
  expect(box().where().keys()).toEqual(['\ud800', '\ud801']);
  expect((await run('export', '--format', 'csv')).stderr).toContain('Export JSONL instead');
});

it('names the place of each mistake in the config', async () => {
  const { run, write } = await project({ 't.csv': 'id,tags\n1,a\n' });
  for (const [text, message] of [
    [config('key: id', 'indexs: [a]'), 'p.yaml:6:5: tables.t.indexs is unknown'],
    [
      config('key: id', 'indexes: [tags, yaer]'),
      'p.yaml:6:21: tables.t.indexes.1 names "yaer", which is no field',
    ],
    [config('key: id', 'split: [tags,]'), 'needs its delimiter'],
    [config('key: id', "rename: { '/(/': a }"), 'is not a pattern'],
    [config('key: id', 'rename: { Nope: a }'), 'matches no column'],
    [config('key: id', 'rename: { tags: id }'), 'a second field the name "id"'],
    [config('key: id', 'cast: { id: int }', 'relations: { tags: x }'), '2 problems'],
    [config('key: id', 'key: tags'), 'p.yaml:6:5: Map keys must be unique'],
    [config('key: id', 'constants: &a { x: *a }'), 'needs an anchor'],
    [
      config('key: id', 'workflow: { states: [a], transitions: { go: { from: a, to: b } } }'),
      'transitions.go names the state "b"',
    ],
    [config('key: id').replace('t.csv', 'no.csv'), 'p.yaml:4:5: tables.t.file cannot be used'],
    [config('key: id').replace('.', '../x'), 'p.yaml:1:1: source must be absolute'],
    [Buffer.from(config('key: id', 'label: é'), 'latin1'), 'p.yaml:6: this is not UTF-8'],
    ['formatVersion: 2', 'Upgrade'],
  ]) {
    write('p.yaml', text);
    expect(await run('import')).toMatchObject({
      code: 1,
      stderr: expect.stringContaining(message),
    });
  }
  write('p.yaml', Buffer.from(`\ufeff${config('key: id').replaceAll('\n', '\r\n')}`, 'utf16le'));
  expect((await run('import')).code).toBe(0);
});

it('lets listeners change and drop rows, while readers see the old data', async () => {
  const seen = [];
  let onRow = () => undefined;
  @Injectable()
  class Listener {
    @OnEvent(pixie.PixieImportStartedEvent.name)
    @OnEvent(pixie.PixieImportedRowEvent.name)
    @OnEvent(pixie.PixieImportFinishedEvent.name)
    note(event) {
      seen.push(event.key ?? event.constructor.name);
    }
    @OnEvent(pixie.PixieImportRowEvent.name)
    async row(event) {
      onRow();
      event.row = event.row.n === 2 ? null : { ...event.row, code: `c${event.row.n}` };
    }
    @OnEvent(pixie.PixieExportRowEvent.name)
    export(event) {
      if (event.key === 'c3') event.row.late = ['x'];
      if (event.key === 'c4') event.row = null;
    }
  }
  const { run, box, write } = await project(
    { 't.csv': 'n,f\n1,=A1\n2,b\n3,c\n4,d\n', 'p.yaml': config('key: code') },
    { providers: [Listener] },
  );
  await run('import');
  expect(seen).toEqual(['PixieImportStartedEvent', 'c1', 'c3', 'c4', 'PixieImportFinishedEvent']);
  expect((await run('export', '--format', 'csv')).stdout).toBe(
    'n,f,code,late\r\n1,\'=A1,c1,\r\n3,c,c3,"[""x""]"\r\n',
  );
  expect(jsonl((await run('export', '--where', '{"n":{"lt":3}}')).stdout)).toEqual([
    { n: 1, f: '=A1', code: 'c1' },
  ]);

  write('t.csv', 'n\n7\n8\n');
  const counts = [];
  onRow = () => {
    if (counts.push(box().count()) === 2) throw new Error('No more');
  };
  expect((await run('import')).stderr).toContain('line 3 of t.csv: No more');
  expect([...counts, box().count()]).toEqual([3, 3, 3]);
});

it('keeps what code has added, and drops what the config has dropped', async () => {
  const { run, box, write } = await project({
    't.csv': 'id,a,b\nx,Cat,2\n',
    'p.yaml': config('key: id', 'indexes: [a]', 'translatable: [a]'),
  });
  await run('import');
  const table = box()
    .define({ t: { key: 'id', indexes: ['b'], search: ['a'] }, mine: 'id' })
    .table('t');
  const texts = new pixie.MultilingualStorageBox(box(), { table: 't_translations' });
  texts.set('x', 'de', 'a', 'Katze');
  write('p.yaml', config('rename: { id: code }', 'key: code', 'translatable: [a]'));
  await run('import');
  expect(table.get('x').code).toBe('x');
  expect([table.schema.indexes, table.search('cat').count()]).toEqual([{ b: 'any' }, 1]);
  expect(texts.getFields('x')).toEqual({ en: { a: 'Cat' }, de: { a: 'Katze' } });
  expect(box().tableNames()).toContain('mine');
});

it('leaves the old data whole when it is killed in the middle of the swap', async () => {
  const { box, dir, run, write } = await project({
    't.csv': 'id\nold\n',
    'p.yaml': config('key: id'),
    'kill.cjs': `
      const { Catalog } = require(${JSON.stringify(join(__dirname, '../dist/box/catalog.js'))});
      Catalog.prototype.index = () => process.kill(process.pid, 'SIGKILL');`,
  });
  await run('import');
  write('t.csv', 'id\nnew\n');
  const env = { PIXIE_DATA_ROOT: dir, PIXIE_CONFIG_DIR: dir };
  const killed = await runNode(['-r', './kill.cjs', nestwrightBin, 'pixie:import', 'p'], {
    cwd: dir,
    env,
  });
  expect([killed.code, box().where().keys()]).toEqual([null, ['old']]);
  await run('import');
  expect(box().where().keys()).toEqual(['new']);
});

it('pushes a table to Meilisearch', async () => {
  const meili = await startMeilisearch();
  const { run, app } = await project({
    't.csv': 'id,a\nx y,1\nz,2\n',
    'p.yaml': config('key: id', 'indexes: [a]'),
  });
  await run('import');
  await app.get(pixie.PixieExporter).index('p', { host: meili.host, apiKey: meili.apiKey });
  const { documents, settings } = meili.indexes.get('p_t');
  expect([...documents.values()]).toMatchObject([
    { id: 'x y', a: 1 },
    { id: 'z', a: 2 },
  ]);
  expect(settings.filterableAttributes).toEqual(['id', 'a']);
  expect((await run('index', '--host', meili.host)).stderr).toContain(
    'The index p_t was not replaced',
  );
});
