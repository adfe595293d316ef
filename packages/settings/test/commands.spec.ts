import { runCommand } from '#testing';
import { boot } from './boot';

async function cli() {
  const { app, manager } = await boot({ storage: 'memory' });
  return { manager, run: (name, ...args) => runCommand(app, [`settings:${name}`, ...args]) };
}

it.each([
  ['footer', ' 007 ', ' 007 '],
  ['footer', 'a\tb\r\nc', 'a\tb\r\nc'],
  ['backoff', '-2.5', -2.5],
  ['enabled', 'Off', false],
  ['pausedUntil', '2030-12-31', new Date('2030-12-31T00:00:00Z')],
  ['pausedUntil', '2030-12-31 08:00+02:00', new Date('2030-12-31T06:00:00Z')],
  ['urgency', 'High', 1],
  ['ports', '25, 587', [25, 587]],
  ['copies', '["a,b"]', ['a,b']],
  ['headers', '"text"', 'text'],
])('sets %s from %p, and gets text that sets it again', async (name, text, value) => {
  const { run, manager } = await cli();
  const key = `mail.${name}`;
  expect(await run('set', key, text)).toMatchObject({ code: 0 });
  expect(manager.value(key)).toEqual(value);
  const { stdout } = await run('get', key);
  await run('reset', key);
  await run('set', key, stdout.slice(0, -1));
  expect(manager.value(key)).toEqual(value);
});

it.each([
  ['maxRetries', '11'],
  ['maxRetries', ''],
  ['maxRetries', '0x5'],
  ['backoff', '1,5'],
  ['enabled', 'maybe'],
  ['pausedUntil', '2030-02-30'],
  ['pausedUntil', '2030-12-31T08:00'],
  ['pausedUntil', '01/02/2030'],
  ['ports', '25,,26'],
  ['ports', '9007199254740993'],
  ['headers', '{a:1}'],
])('refuses to set %s from %p', async (name, text) => {
  expect(await (await cli()).run('set', `mail.${name}`, text)).toMatchObject({
    code: 1,
    stderr: expect.stringContaining(`SETTINGS_INVALID: MailSettings.${name} must`),
  });
});

it('lists by priority, with the inferred types', async () => {
  const { run } = await cli();
  const [mail] = JSON.parse((await run('list', '--json')).stdout).settings;
  expect(mail).toMatchObject({ name: 'mail', label: 'Mail', icon: 'mail' });
  expect(mail.parameters.map(({ type }) => type).join(' ')).toBe(
    'integer string text float boolean date enum choice list list json',
  );
  expect((await run('list', 'mail')).stdout).toMatch(
    /^Mail: Outgoing mail\n.*mail.sender +string +app@example.org +default +Identity \/ Sender/s,
  );
});

it('explains and resets', async () => {
  const { run } = await cli();
  expect((await run('set', 'mail.maxRetries', '5')).stdout).toBe('mail.maxRetries = 5 (store)\n');
  expect((await run('explain', 'mail.maxRetries')).stdout).toMatch(
    /default +MailSettings +3.*store +memory +5 +wins.*env-override +MAIL_MAX_RETRIES/s,
  );
  expect((await run('reset', 'mail')).stdout).toContain('mail.maxRetries = 3 (default)\n');
});
