import { join } from 'node:path';
import { FileStore, SettingsHistory } from '@nestwright/settings';
import { runCommand, tempDir } from '#testing';
import { compactJson } from '../src/types/json-text';
import { boot, fileWith, stored } from './boot';
import { MailSettings } from './fixtures/mail.settings';

const MB = 2 ** 20;
const deepText = (depth) => `${'['.repeat(depth)}1${']'.repeat(depth)}`;
const deep = (depth) => JSON.parse(deepText(depth));
const doubled = (times) => Array.from({ length: times }).reduce((half) => [half, half], []);
const fileNamed = (name, content) => join(tempDir({ [name]: content }), name);

it.each([
  ['footer', () => 'ü'.repeat(MB / 2), /larger than the limit of 1 MB/],
  ['ports', () => Array(100_001).fill(1), /limit of 100,000 items/],
  ['headers', () => deep(65), /limit of 64 levels/],
  ['headers', () => deep(20_000), /limit of 64 levels/],
  ['headers', () => doubled(60), /limit of 100,000 items/],
])('refuses a value of %s beyond a limit (%#)', async (name, make, message) => {
  const { manager } = await boot();
  await expect(manager.set(`mail.${name}`, make())).rejects.toMatchObject({
    code: 'SETTINGS_INVALID',
    problems: [{ key: `mail.${name}`, message: expect.stringMatching(message) }],
  });
});

it('applies the limits to commands, imports, secrets, scopes and actors', async () => {
  const { app, manager } = await boot({
    secretKeys: ['k'.repeat(32)],
    definitions: [{ name: 'api.token', type: 'text', secret: true }],
  });
  const long = 'x'.repeat(MB);
  for (const argv of [
    ['settings:set', 'mail.headers', deepText(65)],
    ['settings:set', 'api.token', long],
    ['settings:import', fileWith(stored({ footer: long }))],
    ['settings:set', 'mail.footer', 'a', '--scope', `user:${long}`],
  ]) {
    const { code, stderr } = await runCommand(app, argv);
    expect([code, stderr]).toEqual([1, expect.stringMatching(/^.{0,200}the limit of/)]);
  }
  await expect(manager.set('mail.footer', 'a', { actor: long })).rejects.toThrow(/actor .* limit/);
  expect(await app.get(SettingsHistory).list()).toEqual([]);
});

describe.each(['json', 'yaml'])('a %s file', (format) => {
  it('opens with values at the limits', async () => {
    const values = { footer: 'x'.repeat(MB - 2), headers: deep(64) };
    const { manager, file } = await boot({ file: join(tempDir(), `s.${format}`) });
    await manager.update(MailSettings, values);
    expect((await boot({ file })).manager.get(MailSettings)).toMatchObject(values);
  });

  it('keeps small entries of the history, and only the newest large ones', async () => {
    const store = new FileStore(join(tempDir(), `s.${format}`));
    const sizes = [1, ...Array(3).fill(format === 'json' ? 6 * MB : 3 * MB), 1];
    await store.write(
      sizes.map((size, id) => {
        const changes = [{ name: 'a', after: 'x'.repeat(size) }];
        const address = { settings: 'mail', version: 1 };
        return { ...address, values: {}, history: { ...address, id: `${id}`, at: '', changes } };
      }),
    );
    expect((await store.history({ limit: 9 })).map(({ id }) => id).join()).toBe('4,3,2,0');
  });
});

it('refuses a save that overfills a store, but none that frees it', async () => {
  const store = new FileStore(join(tempDir(), 's.yaml'));
  const save = (scopes, a, more = {}) =>
    store.write(
      [...scopes].map((scope) => ({ settings: 'm', scope, version: 1, values: { a }, ...more })),
    );
  const large = 'x'.repeat(MB);
  await expect(save('12345678', large)).rejects.toThrow(/TOO_LARGE.*8 MB/);
  // Only a migration, or the first release, can fill it beyond the limit.
  await save('123456789', large, { fromVersion: 1 });
  await expect(save('x', large)).rejects.toThrow(/TOO_LARGE/);
  await save('x', 'small');
  await save('1', undefined);
  expect((await store.read('all')).map(({ scope }) => scope).join('')).toBe('23456789x');
});

const yamlWith = (line) =>
  `formatVersion: 1\nsections:\n  - settings: mail\n    version: 1\n    values:\n      ${line}\n`;
const lines = 'a\n'.repeat(5e6);

it.each(
  [
    ['10 MB of JSON', 'footer', () => fileWith(stored({ footer: lines })), JSON.stringify(lines)],
    [
      'deep JSON',
      'headers',
      () => fileWith(compactJson(stored({ headers: deep(5000) }))),
      deepText(5000),
    ],
    [
      'deep YAML',
      'headers',
      () => fileNamed('s.yaml', yamlWith(`headers:\n        ${'- '.repeat(2000)}1`)),
      deepText(2000),
    ],
  ].map(([title, name, make, json]) => ({ title, name, make, json })),
)(
  'opens $title from before the limits, saves beside it, and resets it',
  async ({ name, make, json }) => {
    const { manager, file } = await boot({ file: make() });
    const draft = manager.draft(MailSettings);
    draft.maxRetries = 1;
    await manager.save(draft);
    const later = (await boot({ file })).manager;
    expect(compactJson(later.value(`mail.${name}`)) === json).toBe(true);
    expect(later.value('mail.maxRetries')).toBe(1);
    expect((await later.reset(`mail.${name}`)).changed).toEqual([`mail.${name}`]);
  },
);
