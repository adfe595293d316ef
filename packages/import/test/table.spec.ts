import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { bootContext, createDatabase, describeEachDatabase, runCommand, tempDir } from '#testing';
import { ImportConverter, ImportModule, TableLoader } from '../src';
import { hasTable } from '../src/load/database/database';
import { openDatabase } from '../src/load/database/open-database';

const file = (text, name = 'data.csv') => join(tempDir({ [name]: text }), name);

describeEachDatabase('TableLoader', (kind) => {
  let app, url, database, outputDir;
  const load = (text, table, options?) =>
    app.get(TableLoader).load(file(text), { database: url, table, ...options });
  const query = (sql) => database.transaction((session) => session.query(sql));
  const exists = (table) => database.transaction((session) => hasTable(session, table));
  const text = (column) => `CAST(${column} AS ${kind === 'mysql' ? 'char' : 'text'}) AS ${column}`;

  beforeAll(async () => {
    ({ url } = await createDatabase(kind));
    outputDir = tempDir();
    app = await bootContext({ imports: [ImportModule.forRoot({ outputDir })] });
    database = await openDatabase(url);
  });
  afterAll(() => database.close());

  it('creates a table with the key and types of the profile', async () => {
    const result = await load(
      'Name,ID,Zip,Score,Seen,Active\n"a\tb\\N\n😀",7,00501,1.5,2024-12-31,yes\nc,0,,-2,,no',
      'people',
    );
    expect(result).toMatchObject({ created: true, recordCount: 2, key: ['id'] });
    expect(result.profile.fields).toHaveLength(6);
    expect(result.columns).toMatchObject([
      { name: 'name', type: 'varchar(255)', nullable: false, primary: false },
      { name: 'id', type: 'integer', primary: true, generated: false, field: 'id' },
      { name: 'zip', nullable: true },
      { type: expect.stringMatching(/^double/) },
      { type: 'date' },
      { type: 'boolean' },
    ]);
    expect(
      await query(`SELECT name, id, zip, score, ${text('seen')} FROM people ORDER BY id`),
    ).toEqual([
      { name: 'c', id: 0, zip: null, score: -2, seen: null },
      { name: 'a\tb\\N\n😀', id: 7, zip: '00501', score: 1.5, seen: '2024-12-31' },
    ]);
  });

  it('adds the next file to a table whose first had a column that was unique by chance', async () => {
    const run = (text, ...flags) =>
      runCommand(app, ['import:load', file(text), '--database', url, ...flags]);
    const january = 'Description,Amount\nRENT,-9.5\nPAY,24.5';
    expect(await run(january, '--table', 'tx')).toMatchObject({
      stdout: expect.stringContaining('Key: none'),
      stderr: expect.stringMatching(/by chance: description\. .*--pk/),
    });
    await run('Description,Amount\nRENT,-9.75', '--table', 'tx');
    expect(await query('SELECT amount FROM tx ORDER BY id')).toEqual(
      [-9.5, 24.5, -9.75].map((amount) => ({ amount })),
    );

    await run(january, '--table', 'named', '--pk', 'description');
    expect((await run(january, '--table', 'named')).stdout).toContain('Key: description');
  });

  it('keeps every digit of bigints, decimals and times', async () => {
    const row = {
      big: '9007199254740993',
      huge: '-123456789012345678901234567890',
      exact: '0.1234567890123456789012345678901234567',
      at: '2024-03-31 02:30:00.123456',
    };
    const names = Object.keys(row);
    await load(`${names}\n${Object.values(row)}`, 'digits');
    expect(await query(`SELECT ${names.map(text)} FROM digits`)).toEqual([row]);
  });

  it('updates by key the second time, and tells keys apart by letter case', async () => {
    await load('code,n,note\na,1,x\nA,1,x', 'codes');
    const again = await load('code,n,note,extra\na,5,y,1\nb,6,y,1\nb,7,y,1', 'codes');
    expect(again).toMatchObject({ created: false, duplicateCount: 1, unmatchedHeaders: ['extra'] });
    expect(again.warnings.join()).toContain('b on lines 3 and 4');
    expect(await query('SELECT code, n FROM codes ORDER BY n')).toEqual([
      { code: 'A', n: 1 },
      { code: 'a', n: 5 },
      { code: 'b', n: 7 },
    ]);
    await expect(load('code,n,note\nc,1,x\n\nd,many,x', 'codes', { reset: true })).rejects.toThrow(
      /Line 4 of .*data.csv, column "n".*"many"/,
    );
    expect(await query('SELECT code FROM codes')).toHaveLength(3);
  });

  it('numbers the rows of a file with no key, and keeps JSON as it is', async () => {
    const line = '{"id":1,"v":"[1]"}\n{"id":1,"v":{"a":[2]}}';
    const { columns } = await load(line, 'nokey');
    expect(columns[0]).toMatchObject({ name: 'rowId', primary: true, generated: true });
    const rows = await query(`SELECT ${text('v')} FROM nokey`);
    expect(rows.map(({ v }) => JSON.parse(v))).toEqual(['[1]', { a: [2] }]);
  });

  it('leaves no table after a bad row or a dry run, and skips bad rows when asked', async () => {
    const bad = file('a,b\n1,x\n2,y,z\n3,x', 'bad rows.csv');
    const run = (...flags) => runCommand(app, ['import:load', bad, '--database', url, ...flags]);
    expect(await run()).toMatchObject({ code: 1, stderr: expect.stringContaining('Line 3') });
    expect(await run('--dry-run', '--skip-invalid')).toMatchObject({ code: 2 });
    expect(await exists('bad_rows')).toBe(false);
    expect(existsSync(join(outputDir, 'bad rows.rejected.jsonl'))).toBe(false);

    const { code, stdout } = await run('--skip-invalid', '--json');
    expect(code).toBe(2);
    const rejected = JSON.parse(readFileSync(JSON.parse(stdout).rejectedPath, 'utf8'));
    expect(rejected).toMatchObject({ line: 3, row: '2,y,z' });
    expect(await query('SELECT a FROM bad_rows')).toEqual([{ a: 1 }, { a: 3 }]);
  });

  it('keeps what looks like a number or a boolean as typed in a text column', async () => {
    await load('id,code,answer\n1,A,maybe', 'kept');
    await load('id,code,answer\n1,1.50,yes', 'kept');
    expect(await query('SELECT * FROM kept')).toEqual([{ id: 1, code: '1.50', answer: 'yes' }]);
  });

  it('loads stdin, and JSONL by the profile beside it', async () => {
    const piped = await runCommand(app, ['import:load', '-', '--database', url], 'a;b\n1;2,5');
    expect(piped.stdout).toContain('the new table stdin: 1');
    const { jsonlPath, profile } = await app
      .get(ImportConverter)
      .convert(file('A B\nx'), { tags: ['t'] });
    const result = await app.get(TableLoader).load(jsonlPath, { database: url });
    expect(result).toMatchObject({ table: 'data', profile });
  });

  it('takes names that are long, reserved or alike, and many columns', async () => {
    const long = 'é'.repeat(70);
    const more = Array.from({ length: 90 }, (_, n) => `c${n}`);
    const headers = ['select', 'a b', 'ab', `${long}1`, `${long}2`, ...more];
    const csv = `${headers}\n${headers.map((_, n) => `v${n}`)}`;
    await load(csv, 'odd', { pk: 'select' });
    expect(await load(csv, 'odd')).toMatchObject({ unmatchedHeaders: [], key: ['select'] });
    const rows = await query('SELECT * FROM odd');
    expect(rows.map(Object.values)).toEqual([headers.map((_, n) => `v${n}`)]);
  });
});

it('names a database that it cannot use, without its password', async () => {
  const loader = (await bootContext({ imports: [ImportModule] })).get(TableLoader);
  await expect(loader.load(file('a\n1'), { database: 'oracle://u:secret@x' })).rejects.toThrow(
    /^(?!.*secret).*sqlite:path/,
  );
});
