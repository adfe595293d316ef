import { SetMetadata } from '@nestjs/common';
import { APP_GUARD } from '@nestjs/core';
import { TypeOrmModule } from '@nestjs/typeorm';
import { BadBotModule } from '@nestwright/bad-bot';
import { KeyValueModule, KeyValueService } from '@nestwright/key-value';
import { UiModule } from '@nestwright/ui';
import { adapters, bootHttpApp, browserlessClient } from '#testing';

const ADDRESS = '203.0.113.7';
const OWNED = ['banned_ips', 'probe_paths', 'banned_user_agents', 'probe_paths.defaults'];

describe.each(adapters)("the shield's lists on key-value's page, on %s", (adapter) => {
  async function boot(ui, { bot = {}, lists = {}, providers = [] } = {}) {
    const { app, url } = await bootHttpApp(adapter, {
      providers,
      imports: [
        TypeOrmModule.forRoot({
          type: 'better-sqlite3',
          database: ':memory:',
          autoLoadEntities: true,
          migrationsRun: true,
        }),
        UiModule.forRoot(ui),
        KeyValueModule.forRoot({ lists: { names: {} }, ...lists }),
        BadBotModule.forRoot({ store: 'database', ...bot }),
      ],
    });
    const client = browserlessClient(url);
    await client.get('/lists/names');
    const ban = async () => (await client.submit('/lists/banned_ips', { value: ADDRESS })).status;
    return { client, ban, kv: app.get(KeyValueService) };
  }
  const allowing = (...actions) => ({ authorize: (_request, action) => actions.includes(action) });

  it('are neither listed, named nor shown without bot.read', async () => {
    const { client } = await boot(allowing('kv.read', 'kv.write'), { lists: { strict: true } });
    for (const path of ['/lists', '/lists?list=nope']) {
      const { text } = await client.get(path);
      expect([text.includes('/lists/names'), /banned_|probe_paths/.test(text)]).toEqual([
        true,
        false,
      ]);
    }
    for (const list of OWNED) expect((await client.get(`/lists/${list}`)).status).toBe(403);
  });

  it('are not changed without bot.write', async () => {
    const { client, ban, kv } = await boot(allowing('kv.read', 'kv.write', 'bot.read'));
    expect(await ban()).toBe(403);
    expect(await kv.has('banned_ips', ADDRESS)).toBe(false);

    await kv.add('banned_ips', ADDRESS);
    const id = Buffer.from(ADDRESS, 'utf16le').toString('hex');
    for (const list of OWNED)
      expect((await client.submit(`/lists/${list}/remove`, { id })).status).toBe(403);
    const { text } = await client.get('/lists/banned_ips');
    expect([text.includes(ADDRESS), text.includes('name="id"')]).toEqual([true, false]);
  });

  it('are changed by someone who may use both modules', async () => {
    const { ban, kv } = await boot(allowing('kv.read', 'kv.write', 'bot.read', 'bot.write'));
    expect([await ban(), await kv.has('banned_ips', ADDRESS)]).toEqual([200, true]);
  });

  it("are refused by a global guard that goes by the shield's decorators", async () => {
    const asEditor = (context) => Reflect.getMetadata('role', context.getHandler()) === 'editor';
    const { client, ban } = await boot(
      { authorize: () => true, decorators: [SetMetadata('role', 'editor')] },
      {
        bot: { decorators: [SetMetadata('role', 'operator')] },
        providers: [{ provide: APP_GUARD, useValue: { canActivate: asEditor } }],
      },
    );
    expect([(await client.get('/lists/names')).status, await ban()]).toEqual([200, 403]);
  });

  it("leave the shield's own pages with no way to another list", async () => {
    const { client, kv } = await boot(allowing('bot.read', 'bot.write'));
    await kv.add('names', 'Ada Lovelace');
    expect((await client.get('/bans?list=names&search=Ada')).text).not.toContain('Lovelace');
    await client.submit('/bans/probe-paths', { list: 'names', pattern: '/secret.php' });
    expect([
      await kv.has('names', '/secret.php'),
      await kv.has('probe_paths', '/secret.php'),
    ]).toEqual([false, true]);
  });
});
