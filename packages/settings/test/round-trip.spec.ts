import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import { FileStore, SettingsHistory } from '@nestwright/settings';
import { SsmStore } from '@nestwright/settings/aws';
import { RedisCachedStore } from '@nestwright/settings/redis';
import {
  awkwardSamples,
  createDatabase,
  describeEachDatabase,
  describeWith,
  runCommand,
  tempDir,
} from '#testing';
import { boot, newFile } from './boot';
import { bootOn } from './database';
import { ssmStandIn } from './fixtures/ssm-stand-in';

const { texts, values } = awkwardSamples(150);
const ANY = JSON.stringify([texts, values]);
const oneLine = texts.join('').replace(/[\n\r\u2028\u2029]/g, '');
const [SCOPE, ACTOR] = [`user:${oneLine.slice(0, 900)}`, texts.join('').slice(0, 900)];
const options = {
  settings: [],
  secretKeys: ['k'.repeat(32)],
  definitions: [
    { name: 'any.json', type: 'json', default: null },
    { name: 'any.yaml', type: 'yaml', default: null },
    { name: 'any.secret', type: 'text', secret: true },
  ],
};
const onStore = (store) => boot({ ...options, storage: 'it', stores: { it: store } });

/** `open` boots another app on the same data each time. */
async function expectRoundTrip(open) {
  const { manager } = await open();
  await manager.set('any.secret', texts.join(''));
  await (await manager.for(SCOPE)).set('any.json', [texts, values], { actor: ACTOR });
  // Where there is a cache, it answers the second app.
  for (const { app, manager: later } of [await open(), await open()]) {
    expect(later.value('any.secret')).toBe(texts.join(''));
    expect(JSON.stringify((await later.for(SCOPE)).value('any.json'))).toBe(ANY);
    const [{ actor, scope, changes }] = await app.get(SettingsHistory).list();
    expect([actor, scope, JSON.stringify(changes[0].after)]).toEqual([ACTOR, SCOPE, ANY]);
  }
}

describe.each(['json', 'yaml'])('as %s', (format) => {
  it('a file keeps any value, secret, scope and actor', async () => {
    const file = join(tempDir(), `settings.${format}`);
    await expectRoundTrip(() => boot({ ...options, file }));
  });

  it('settings:export gives settings:import any value and scope', async () => {
    const [from, to] = [await boot(options), await boot(options)];
    await (await from.manager.for(SCOPE)).set('any.json', [texts, values]);
    const { stdout } = await runCommand(from.app, ['settings:export', '--format', format]);
    const file = join(tempDir({ [`out.${format}`]: stdout }), `out.${format}`);
    expect(await runCommand(to.app, ['settings:import', file])).toMatchObject({ code: 0 });
    expect(JSON.stringify((await to.manager.for(SCOPE)).value('any.json'))).toBe(ANY);
  });

  it('settings:get gives settings:set any value', async () => {
    const [from, to] = [await boot(options), await boot(options)];
    const key = `any.${format}`;
    await from.manager.set(key, [texts, values]);
    const { stdout } = await runCommand(from.app, ['settings:get', key]);
    await runCommand(to.app, ['settings:set', key, '--stdin'], stdout);
    expect(JSON.stringify(to.manager.value(key))).toBe(ANY);
  });
});

describeEachDatabase('the tables', (kind) => {
  it('keep any value, secret, scope and actor', async () => {
    const database = await createDatabase(kind);
    await expectRoundTrip(() => bootOn(database.options, options));
  });
});

it('Parameter Store keeps any value, secret, scope and actor', async () => {
  const { client } = await ssmStandIn();
  await expectRoundTrip(() => onStore(new SsmStore({ path: '/shop', client })));
});

describeWith('redis', 'the Redis cache', (connection) => {
  it('keeps any value, secret, scope and actor', async () => {
    const [file, given] = [newFile(), { connection, prefix: `nw-test:${randomUUID()}` }];
    await expectRoundTrip(() => onStore(new RedisCachedStore(new FileStore(file), given)));
  });
});
