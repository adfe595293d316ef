import { readdirSync, readlinkSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Injectable } from '@nestjs/common';
import { EventEmitterModule, OnEvent } from '@nestjs/event-emitter';
import { bootContext, runCommand, tempDir } from '#testing';
import {
  ImportConvertFinishedEvent,
  ImportConvertRowEvent,
  ImportConvertStartedEvent,
  ImportModule,
} from '../src';
import { converting, jsonl } from './support/converting';

const suite = converting();
const { convert } = suite;

describe('values', () => {
  it.each([
    [['1', ' 2 ', 'N/A', ''], 'integer', [1, 2, null, null]],
    [['NA', 'NO', '" x "'], 'string', ['NA', 'NO', ' x ']],
    [['10115', '00501'], 'string', ['10115', '00501']],
    [['+4930123456', '12'], 'string', ['+4930123456', '12']],
    [['1E10', '0E8', '12'], 'string', ['1E10', '0E8', '12']],
    [['1E10', '+2', '-0.5'], 'float', [1e10, 2, -0.5]],
    [['192.168.100.200'], 'string', ['192.168.100.200']],
    [['9007199254740993', '1'], 'bigint', ['9007199254740993', '1']],
    [['0.12345678901234567891', '1'], 'decimal', ['0.12345678901234567891', '1']],
    [['1.234,5', '-2,5', '1.000'], 'float', [1234.5, -2.5, 1000]],
    [['1,234.5', '1,000'], 'float', [1234.5, 1000]],
    [['(1,234.5)', '7.75-', 'NaN'], 'float', [-1234.5, -7.75, null]],
    [['(1)', '1990-'], 'string', ['(1)', '1990-']],
    [['1,5', '2.5'], 'string', ['1,5', '2.5']],
    [['31/12/2024', '03/04/2024', '-'], 'date', ['2024-12-31', '2024-04-03', null]],
    [['Jun 12 1998', '3 March 2001'], 'date', ['1998-06-12', '2001-03-03']],
    [['2023-02-29'], 'string', ['2023-02-29']],
    [
      ['2024-12-31 08:00', '2024-01-02'],
      'datetime',
      ['2024-12-31T08:00:00', '2024-01-02T00:00:00'],
    ],
    [['12/31/2024 12:05 AM +0100'], 'datetime', ['2024-12-31T00:05:00+01:00']],
    [['TRUE', 'no', 'NULL'], 'boolean', [true, false, null]],
  ])('reads %j as %s', async (cells, type, values) => {
    const { rows, fields } = await convert(`id;v\n${cells.map((cell) => `x;${cell}\n`).join('')}`);
    expect(rows.map(({ v }) => v)).toEqual(values);
    expect(fields[1].type).toBe(type);
  });

  it('leaves ambiguous values as text until an option or another column settles them', async () => {
    const text = 'day;n\n03/04/2024;1,234\n';
    expect(await convert(text)).toMatchObject({
      rows: [{ day: '03/04/2024', n: '1,234' }],
      warnings: [expect.stringContaining('--date-order'), expect.stringContaining('--decimal')],
    });
    expect((await convert(text, { dateOrder: 'mdy', decimal: '.' })).rows).toEqual([
      { day: '2024-03-04', n: 1234 },
    ]);
    expect((await convert('day;n;a;b\n03/04/2024;1,234;2,5;31/01/2024')).rows).toMatchObject([
      { day: '2024-04-03', n: 1.234 },
    ]);
  });

  it('judges a column on its last row too', async () => {
    const { rows, primaryKeyCandidates } = await convert(
      `n,flag\n${Array.from({ length: 12_000 }, (_, n) => `${n},1\n`).join('')}007,0`,
    );
    expect([rows.length, rows[0], primaryKeyCandidates]).toEqual([
      12_001,
      { n: '0', flag: 1 },
      ['n'],
    ]);
  });

  it('keeps every digit and type of JSON', async () => {
    const { rows, fields } = await convert(
      '[{"id":9007199254740993,"T":1.10,"d":"Jun 12 1998","s":"12","o":{"n":[12345678901234567890,1.0]}},\n{"id":1,"T":"a\\"]"}]',
    );
    expect(rows).toEqual([
      {
        id: '9007199254740993',
        t: '1.10',
        d: '1998-06-12',
        s: '12',
        o: { n: ['12345678901234567890', 1] },
      },
      { id: '1', t: 'a"]', d: null, s: null, o: null },
    ]);
    expect(fields.map(({ type }) => type)).toEqual(['bigint', 'string', 'date', 'string', 'json']);
  });

  it('neither types nor trims when raw, and stops at the limit', async () => {
    expect((await convert('a,b,c\n 1 ,,NA\n2,3,4', { raw: true, limit: 1 })).rows).toEqual([
      { a: ' 1 ', b: '', c: 'NA' },
    ]);
  });
});

describe('files', () => {
  it('keeps the mode of the output that it replaces, and a link to it', async () => {
    const [outputDir, elsewhere] = [tempDir(), join(tempDir(), 'private.jsonl')];
    writeFileSync(elsewhere, '', { mode: 0o600 });
    symlinkSync(elsewhere, join(outputDir, 'in.jsonl'));
    await convert('id,n\n1,2\n', { outputDir });
    expect(readlinkSync(join(outputDir, 'in.jsonl'))).toBe(elsewhere);
    expect([jsonl(elsewhere), statSync(elsewhere).mode & 0o777]).toEqual([
      [{ id: 1, n: 2 }],
      0o600,
    ]);
  });

  it.each([
    ['1,2\n3,4', 'no header'],
    ['land,2019,2020\nx,3,9', 'has numbers'],
    ['Who,,What,\nid,name,n,day\n1,a,2,b', 'were joined'],
    ['a,,c\nx,y,z', 'has gaps'],
  ])('warns about the doubtful header of %j', async (text, words) => {
    expect((await convert(text)).warnings).toEqual([expect.stringContaining(words)]);
  });

  it('skips titles and gives every header its own key', async () => {
    const { rows, input } = await convert(
      '\ufeffsep=|\r\nReport\r\n\r\nFIRST_NAME| first name ||US DVD Sales|__proto__\r\na|b|c|d\r\n',
    );
    expect(rows).toEqual([
      { firstName: 'a', firstName2: 'b', column3: 'c', usDvdSales: 'd', proto: null },
    ]);
    expect(input).toMatchObject({ delimiter: '|', headerLine: 4, skippedRows: 3, bom: true });
  });

  it.each([
    ['a,b\n"1\n1",2\n3,4,5\n6,7\n', 4, '3,4,5'],
    ['a,b\n1,"open\n2,x\n3,"y"\n', 2, '1,"open'],
    ['{"a":1}\n\n{"a":\n{"a":3}', 3, '{"a":'],
    ['[{"a":1},\n5,\n{"a":3}]', 2, '5'],
  ])('rejects only the broken row of %j', async (text, line, row) => {
    const { recordCount, rejectedPath } = await convert(text);
    expect([recordCount, jsonl(rejectedPath)]).toEqual([
      2,
      [{ line, row, reason: expect.any(String) }],
    ]);
  });

  it.each([
    ['cut short', '[{"a":1},{"a"'],
    ['JSON below', '// export\n[\n  {"a":1,"b":2}\n]'],
    ['JSON below', 'Export\n{"a":1,"b":2}\n{"a":3,"b":4}'],
    ['no header row', ''],
  ])('refuses a file with the words "%s"', async (words, content) => {
    await expect(convert(content)).rejects.toThrow(words);
  });
});

describe('import:convert', () => {
  it('exits with 2, 1 or 0, and replaces earlier output only on success', async () => {
    const dir = tempDir();
    const run = async (text) => {
      writeFileSync(join(dir, 'a.csv'), text);
      const { code } = await runCommand(suite.app, [
        'import:convert',
        join(dir, 'a.csv'),
        '--output-dir',
        dir,
      ]);
      return [code, readdirSync(dir).length, jsonl(join(dir, 'a.jsonl'))];
    };
    expect(await run('a,b\n1,2\n1,2,3')).toEqual([2, 4, [{ a: 1, b: 2 }]]);
    expect(await run('[{"a":5},')).toEqual([1, 4, [{ a: 1, b: 2 }]]);
    expect(await run('a,b\n3,4')).toEqual([0, 3, [{ a: 3, b: 4 }]]);
    const { stderr } = await runCommand(suite.app, [
      'import:convert',
      join(dir, 'a.jsonl'),
      '--output-dir',
      dir,
    ]);
    expect(stderr).toContain('is the input file');
  });
});

describe('listeners', () => {
  function listening(onRow, onOther = (event) => event) {
    @Injectable()
    class Listener {
      @OnEvent(ImportConvertRowEvent.name)
      row(event) {
        return onRow(event);
      }

      @OnEvent(ImportConvertStartedEvent.name)
      @OnEvent(ImportConvertFinishedEvent.name)
      other(event) {
        return onOther(event);
      }
    }
    return bootContext({
      imports: [EventEmitterModule.forRoot(), ImportModule],
      providers: [Listener],
    });
  }

  it('see each typed row once, and the profile describes what they left', async () => {
    const seen = [];
    const context = await listening(
      async (event) => {
        seen.push([event.index, event.row.n]);
        event.row = event.index === 1 ? null : { n: event.row.n / 2, code: `c${event.index}` };
      },
      (event) => seen.push([event.constructor.name, event.dataset, event.tags]),
    );
    const result = await convert('N,x\n1,a\n2,b\n3,c', { dataset: 'd', tags: ['t'] }, context);
    expect(seen).toEqual([
      ['ImportConvertStartedEvent', 'd', ['t']],
      [0, 1],
      [1, 2],
      [2, 3],
      ['ImportConvertFinishedEvent', 'd', ['t']],
    ]);
    expect(result).toMatchObject({
      rows: [
        { n: 0.5, code: 'c0' },
        { n: 1.5, code: 'c2' },
      ],
      droppedCount: 1,
      primaryKeyCandidates: ['code'],
      fields: [
        { name: 'n', source: 'N', type: 'float' },
        { name: 'code', source: null, type: 'string' },
      ],
    });
  });

  it.each([
    [/line 2 \(index 0\): no/, () => Promise.reject(new Error('no')), undefined],
    [/n is NaN/, (event) => (event.row.n = NaN), undefined],
    [/veto/, (event) => event, (event) => event.result && Promise.reject(new Error('veto'))],
  ])('stop the run with %s and leave earlier output', async (message, onRow, onOther) => {
    const outputDir = tempDir({ 'in.jsonl': '1\n' });
    await expect(convert('n\n5', { outputDir }, await listening(onRow, onOther))).rejects.toThrow(
      message,
    );
    expect([readdirSync(outputDir), jsonl(join(outputDir, 'in.jsonl'))]).toEqual([
      ['in.jsonl'],
      [1],
    ]);
  });
});
