import { once } from 'node:events';
import { get } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { Controller, Get, Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { ExpressAdapter } from '@nestjs/platform-express';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import { KitModule, streamText } from '@nestwright/kit';
import { gate } from '#testing';

const CHUNK = 'x'.repeat(65_536);

async function download(Adapter, chunks) {
  @Controller()
  class DownloadController {
    @Get() file() {
      return streamText(chunks(), { type: 'text/plain' });
    }
  }
  @Module({ imports: [KitModule.forRoot()], controllers: [DownloadController] })
  class AppModule {}
  // Not the apps of `#testing`, which cut all connections as they close.
  const app = await NestFactory.create(AppModule, new Adapter(), { logger: false });
  await app.listen(0, '127.0.0.1');
  const [response] = await once(get(await app.getUrl(), { agent: false }), 'response');
  return { app, response };
}

describe.each([ExpressAdapter, FastifyAdapter])('a download on %p', (Adapter) => {
  const endless = (ended) =>
    async function* () {
      try {
        for (;;) yield CHUNK;
      } finally {
        ended.open();
      }
    };

  it('is broken off on close if its client takes nothing', async () => {
    const ended = gate();
    const { app, response } = await download(Adapter, endless(ended));
    await Promise.all([app.close(), ended.passed]);
    await expect(once(response.resume(), 'end')).rejects.toThrow('aborted');
  });

  it('is finished on close if only its source is slow', async () => {
    const { app, response } = await download(Adapter, async function* () {
      yield 'first';
      await sleep(1300);
      yield ' and last';
    });
    const [parts] = await Promise.all([response.toArray(), app.close()]);
    expect(parts.join('')).toBe('first and last');
  });

  it('lets go of its source when the client leaves', async () => {
    const ended = gate();
    const { app, response } = await download(Adapter, endless(ended));
    response.destroy();
    await expect(ended.passed).resolves.toBeUndefined();
    await app.close();
  });
});

it('gives the event loop a turn between the chunks of a synchronous source', async () => {
  const order = [];
  async function* chunks() {
    for (const n of [1, 2, 3]) {
      order.push(`chunk ${n}`);
      setImmediate(() => order.push('turn'));
      yield 'x';
    }
  }
  await (await streamText(chunks(), { type: 'text/plain' })).getStream().toArray();
  expect(order).toEqual(['chunk 1', 'turn', 'chunk 2', 'turn', 'chunk 3', 'turn']);
});
