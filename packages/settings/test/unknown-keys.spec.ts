import { readFileSync } from 'node:fs';
import { Logger } from '@nestjs/common';
import { runCommand } from '#testing';
import { boot, fileWith } from './boot';

afterEach(() => jest.restoreAllMocks());

const section = (footer, more = {}) => ({
  settings: 'mail',
  ...more,
  version: 1,
  values: { footer },
});
const fileOf = (...sections) => fileWith({ formatVersion: 1, sections });

async function imported(file) {
  const { app, manager } = await boot();
  const outcome = await runCommand(app, ['settings:import', file]);
  return { ...outcome, footer: manager.value('mail.footer') };
}

it.each([
  ...['domains', 'Domain', 'domian', 'doman', 'domain ', 'domainName'].map((key) => [
    key,
    'domain',
  ]),
  ...['scopes', 'SCOPE', 'scpoe', 'scop', 'skopes', 'scope_id'].map((key) => [key, 'scope']),
])('imports all but a section with the key %j', async (key, meant) => {
  expect(await imported(fileOf(section('all'), section('some', { [key]: 'beta' })))).toMatchObject({
    code: 2,
    footer: 'all',
    stderr: expect.stringMatching(`Section 2 .*"${key}".*not applied.*"${meant}"`),
  });
});

it('imports a section with other unknown keys, and names each', async () => {
  expect(await imported(fileOf(section('all', { note: 'x', store: 'y' })))).toMatchObject({
    code: 0,
    footer: 'all',
    stderr: expect.stringContaining('"note", "store"'),
  });
});

it("keeps a misplaced section of the store's file through saves, and warns", async () => {
  const warn = jest.spyOn(Logger.prototype, 'warn');
  const misplaced = [section('a', { domains: 'beta' }), section('b', { domains: 'alpha' })];
  const { manager, file } = await boot({ file: fileOf(...misplaced) });
  expect(manager.value('mail.footer')).toBe('');
  await manager.set('mail.footer', 'all');
  await manager.set('mail.maxRetries', 1);
  expect((await boot({ file })).manager.value('mail.footer')).toBe('all');
  await manager.reset('mail');
  expect(JSON.parse(readFileSync(file, 'utf8')).sections).toEqual(misplaced);
  expect(warn.mock.calls.slice(0, 2).flat()).toEqual(
    [1, 2].map((n) => expect.stringMatching(`Section ${n} .*"domains"`)),
  );
});

it.each([
  ['a syntax error', '{\n"formatVersion": 1,\n"sections": [,]\n}', /on line 3/],
  ['a code page', Buffer.from('{\n"ü": 1}', 'latin1'), /line 2 is not valid/],
  [
    'a misspelt "values"',
    { formatVersion: 1, sections: [{ settings: 'a', value: {} }] },
    /"value"/,
  ],
])("names %s in an import, and leaves the store's file out of it", async (_, content, message) => {
  const { code, stderr } = await imported(fileWith(content));
  expect([code, stderr]).toEqual([1, expect.stringMatching(message)]);
  expect(stderr).not.toMatch(/store|away/);
});

it('names an unknown flag of an imported domain', async () => {
  const file = fileOf({ settings: '$domains', version: 1, values: { beta: { enable: true } } });
  expect(await imported(file)).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('beta.enable is no flag'),
  });
});
