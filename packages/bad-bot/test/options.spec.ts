import { join } from 'node:path';
import { Injectable } from '@nestjs/common';
import { HttpAdapterHost } from '@nestjs/core';
import { EventEmitterModule, OnEvent } from '@nestjs/event-emitter';
import { Test } from '@nestjs/testing';
import { BadBotBannedEvent, BadBotModule, BadBotUnbannedEvent } from '@nestwright/bad-bot';
import {
  accessibilityFaults,
  bootContext,
  describeWith,
  launchBrowser,
  runCommand,
  tempDir,
} from '#testing';
import { bootSite, captureLog, eventually, visit } from './support';

afterEach(() => jest.restoreAllMocks());

const later = (ms) => jest.spyOn(Date, 'now').mockReturnValue(Date.now() + ms);

it('bans at the third strike within the window, for good', async () => {
  const { url, bots } = await bootSite('express', { strikes: 3, banFor: 'forever' });
  const probe = () => visit(url, '/.env', '192.0.2.1');
  await probe();
  later(3_600_001);
  expect([await probe(), await probe(), await probe(), await probe()]).toEqual([
    404, 404, 404, 403,
  ]);
  expect((await bots.find('192.0.2.1')).expiresAt).toBeNull();
});

describeWith('browser', 'in a browser', () => {
  it('spares a visitor whose page embeds a probe path, and has accessible pages', async () => {
    const { url, bots } = await bootSite('express', { allow: [], authorize: () => true });
    await bots.ban('192.0.2.1');
    const page = await (await launchBrowser()).newPage();
    await page.goto(url.replace('127.0.0.1', 'localhost'));
    const asked = page.waitForResponse(`${url}/wp-admin`);
    await page.setContent(`<img src="${url}/.env"><iframe src="${url}/wp-admin"></iframe>`);
    expect((await asked).status()).toBe(404);
    expect((await page.goto(`${url}/bans`)).status()).toBe(200);
    expect(await accessibilityFaults(page)).toEqual([]);
    await page.goto(`${url}/.env`);
    expect((await page.goto(url)).status()).toBe(403);
  });
});

it('follows an app that has replaced request.ip', async () => {
  const configure = (app) =>
    Object.defineProperty(app.getHttpAdapter().getInstance().request, 'ip', {
      get() {
        return this.get('client-ip');
      },
    });
  const { url, bots } = await bootSite('express', {}, { configure });
  await bots.ban('192.0.2.1');
  expect(await visit(url, '/', undefined, { headers: { 'client-ip': '192.0.2.1' } })).toBe(403);
});

it('bounds memory by dropping the oldest earned ban, never one that was asked for', async () => {
  const { url, bots, app } = await bootSite('express', { maxBans: 3 });
  await bots.ban('192.0.2.1');
  for (const n of [2, 3, 4]) await visit(url, '/.env', `192.0.2.${n}`);
  const { stderr } = await runCommand(
    app,
    ['bot:populate', '-'],
    '192.0.2.5\n192.0.2.6\n192.0.2.7',
  );
  expect(stderr).toContain('BOT_MEMORY_FULL');
  expect((await bots.list()).items.map(({ address }) => address).sort()).toEqual([
    '192.0.2.1',
    '192.0.2.3',
    '192.0.2.4',
  ]);
});

it('sends events, and keeps a ban whose listener fails', async () => {
  const [log, events] = [captureLog(), []];
  @Injectable()
  class Listener {
    @OnEvent(BadBotBannedEvent.name)
    @OnEvent(BadBotUnbannedEvent.name)
    on(event) {
      events.push(event);
      if (event.path) throw new Error('pager is off');
    }
  }
  const { url, bots } = await bootSite(
    'express',
    {},
    { imports: [EventEmitterModule.forRoot()], providers: [Listener] },
  );
  await visit(url, '/.env', '192.0.2.1');
  await eventually(() => log.some((line) => line.includes('pager is off')));
  expect(await bots.unban('192.0.2.1')).toBe(true);
  expect(events).toMatchObject([
    { ban: { address: '192.0.2.1' }, path: '/.env', reportOnly: false },
    { address: '192.0.2.1' },
  ]);
});

it.each([
  ['says so', true],
  ['does not say so, as in Nest 11.0', false],
])('works in a testing module, which gets its adapter late and %s', async (_, announces) => {
  const silenced = announces
    ? undefined
    : jest.spyOn(HttpAdapterHost.prototype, 'init$', 'get').mockReturnValue(undefined);
  const module = await Test.createTestingModule({
    imports: [BadBotModule.forRoot({ allow: [] })],
  }).compile();
  silenced?.mockRestore();
  const app = module.createNestApplication({ logger: false });
  await app.listen(0, '127.0.0.1');
  const url = await app.getUrl();
  const statuses = [await visit(url, '/.env'), await visit(url, '/')];
  await app.close();
  expect(statuses).toEqual([404, 403]);
});

it('refuses a command whose ban would end with it', async () => {
  const app = await bootContext({ imports: [BadBotModule] });
  for (const argv of [
    ['bot:ban', '192.0.2.1'],
    ['bot:populate', join(tempDir(), 'a')],
  ])
    expect(await runCommand(app, argv)).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('BOT_STORE_NOT_SHARED'),
    });
});

it('names every bad option, and a missing KeyValueModule', async () => {
  const boot = (options) => bootContext({ imports: [BadBotModule.forRoot(options)] });
  await expect(
    boot({ store: 'redis', banFor: '60', allow: ['lan'], probePaths: ['/'] }),
  ).rejects.toThrow(/4 problems[^]*RedisBanStore[^]*"60"[^]*"lan"[^]*every path/);
  await expect(boot({ store: 'database' })).rejects.toThrow(/BOT_STORE_MISSING.*KeyValueModule/);
});
