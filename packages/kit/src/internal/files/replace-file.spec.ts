import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import { open, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { tempDir } from '#testing';
import { moveIntoPlace, replaceFile, replaceFileWith } from './replace-file';

const read = (path: string) => fs.readFileSync(path, 'utf8');

function move(path: string, content: string) {
  const finished = join(tempDir(), 'finished');
  fs.writeFileSync(finished, content);
  return moveIntoPlace(finished, path).then(() => expect(fs.existsSync(finished)).toBe(false));
}

afterEach(() => jest.restoreAllMocks());

describe.each([
  ['replaceFile', replaceFile],
  ['moveIntoPlace', move],
])('%s', (_, write) => {
  it('keeps the mode of the file, and a link to it', async () => {
    const dir = tempDir();
    fs.writeFileSync(join(dir, 'file'), 'old', { mode: 0o600 });
    fs.symlinkSync('file', join(dir, 'link'));
    await write(join(dir, 'link'), 'new');
    expect(read(join(dir, 'file'))).toBe('new');
    expect(fs.statSync(join(dir, 'file')).mode & 0o777).toBe(0o600);
    expect(fs.readlinkSync(join(dir, 'link'))).toBe('file');
    expect(fs.readdirSync(dir)).toEqual(['file', 'link']);
  });

  it('syncs the file before it takes its place, and the folder after', async () => {
    const file = join(tempDir(), 'file');
    fs.writeFileSync(file, 'old');
    const handle = await open(file);
    await handle.close();
    const synced: unknown[] = [];
    jest.spyOn(Object.getPrototypeOf(handle), 'sync').mockImplementation(async function (
      this: unknown,
    ) {
      const { fd } = this as typeof handle;
      fs.fsyncSync(fd);
      synced.push([fs.fstatSync(fd).isDirectory() ? 'folder' : 'file', read(file)]);
    });
    await write(file, 'new');
    expect(synced).toEqual([
      ['file', 'old'],
      ['folder', 'new'],
    ]);
  });

  it('writes into a pipe, which stays one', async () => {
    const pipe = join(tempDir(), 'pipe');
    execFileSync('mkfifo', [pipe]);
    const [received] = await Promise.all([readFile(pipe, 'utf8'), write(pipe, 'new')]);
    expect(received).toBe('new');
    expect(fs.statSync(pipe).isFIFO()).toBe(true);
  });
});

it('leaves the earlier file, and no draft, after a failure', async () => {
  const dir = tempDir();
  fs.writeFileSync(join(dir, 'file'), 'old');
  const failing = replaceFileWith(join(dir, 'file'), async (handle) => {
    await handle.writeFile('half');
    throw new Error('no more rows');
  });
  await expect(failing).rejects.toThrow('no more rows');
  expect([fs.readdirSync(dir), read(join(dir, 'file'))]).toEqual([['file'], 'old']);
});

it('makes the folder, and takes the longest name that a file can have', async () => {
  const file = join(tempDir(), 'new', 'x'.repeat(255));
  await replaceFile(file, ['a', Buffer.from('b')]);
  expect(read(file)).toBe('ab');
});
