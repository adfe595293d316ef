import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { nestwrightBin, runNode, startNodeServer, tempDir } from '#testing';

const HIDE_DRIVER = `
const Module = require('node:module');
const resolve = Module._resolveFilename;
Module._resolveFilename = (id, ...rest) =>
  resolve.call(Module, id === 'better-sqlite3' ? 'is-not-installed' : id, ...rest);`;

const ROWS = Array.from({ length: 50 }, (_, i) =>
  [
    9007199254740993n + BigInt(i * 10 ** 15),
    `Ärger 😀 ${i}`,
    ['red', 'blue', ''][i % 3],
    i / 4,
    3e9 + i,
    `2024-01-01 08:${String(i).padStart(2, '0')}`,
    i % 2 ? 'no' : 'yes',
  ].join(),
);

function folder(name: string, data: string) {
  const cwd = tempDir({ [name]: data, 'hide.cjs': HIDE_DRIVER });
  const browse = [nestwrightBin, 'import:browse', name];
  return { cwd, browse, withoutDriver: ['-r', join(cwd, 'hide.cjs'), ...browse] };
}

describe('import:browse without better-sqlite3', () => {
  it('answers as it does with it, and leaves nothing behind', async () => {
    const { cwd, browse, withoutDriver } = folder(
      'data.csv',
      ['serial,name,colour,price,count,seen,stocked', ...ROWS].join('\n'),
    );
    const scratch = tempDir();
    const [native, wasm] = await Promise.all([
      startNodeServer(browse, { cwd }),
      startNodeServer(withoutDriver, { cwd, env: { TMPDIR: scratch } }),
    ]);

    for (const path of [
      '/api?limit=50',
      '/api?sortBy=serial:DESC&filter.serial=$gt:20000000000000000',
      '/api?search=%C3%A4rger&filter.price=$btw:1,2.5&filter.stocked=true',
      '/api?filter.colour=$null&sortBy=seen:DESC',
      '/?filter.colour=red',
      '/export.csv',
    ]) {
      const answer = async ({ url }) => {
        const response = await fetch(url + path);
        return [path, response.status, (await response.text()).replaceAll(url, '')];
      };
      const expected = await answer(native);
      expect(expected).toEqual([path, 200, expect.stringContaining('Ärger 😀')]);
      expect(await answer(wasm)).toEqual(expected);
    }
    await wasm.stop('SIGINT');
    expect([wasm.child.exitCode, readdirSync(scratch)]).toEqual([0, []]);
  });

  it('refuses text that it would cut short', async () => {
    const { cwd, withoutDriver } = folder('data.json', JSON.stringify([{ name: 'a\0b' }]));
    expect(await runNode(withoutDriver, { cwd })).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('npm install better-sqlite3'),
    });
  });
});
