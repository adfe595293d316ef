import { join } from 'node:path';
import { Writable } from 'node:stream';
import { PixieExporter } from '@nestwright/pixie';
import { runNode, tempDir } from '#testing';
import { config, project } from './support/project';

const csv = (count, text) =>
  `id,text\n${Array.from({ length: count }, (_, n) => `${n},${text}\n`).join('')}`;

it.each(['csv', 'jsonl'])('lets other work through during an export as %s', async (format) => {
  const { app, run } = await project({ 't.csv': csv(3000, 'a'), 'p.yaml': config('key: id') });
  await run('import');
  const order = [];
  const output = new Writable({ write: (_chunk, _encoding, done) => (order.push('text'), done()) });
  setImmediate(() => order.push('other work'));
  await app.get(PixieExporter).export('p', output, { format: format as 'csv' });
  expect(order[0]).toBe('other work');
});

// In a process of its own, since only the built package has the thread's script.
const SERVER = `
const { Module } = require('@nestjs/common');
const { NestFactory } = require('@nestjs/core');
const pixie = require('@nestwright/pixie');
const dir = process.argv[1];
class App {}
Module({ imports: [pixie.PixieModule.forRoot({ dataRoot: dir, configDir: dir })] })(App);
(async () => {
  const app = await (await NestFactory.create(App, { logger: false })).init();
  const box = app.get(pixie.PixieService).getStorageBox('p', { t: 'id|integer' });
  let threads = 0;
  const counts = new Set();
  process.on('worker', () => threads++);
  const timer = setInterval(() => threads && counts.add(box.count()), 1);
  await app.get(pixie.PixieImporter).import('p');
  const { tables } = await app.get(pixie.PixieBackups).backup('p');
  clearInterval(timer);
  await app.close();
  console.log(JSON.stringify({ threads, counts: [...counts], tables }));
})();`;

it("puts a large import in place, and backs it up, beside a server's thread", async () => {
  const dir = tempDir({ 't.csv': csv(20_000, 'a'.repeat(500)), 'p.yaml': config('key: id') });
  const { stdout, stderr } = await runNode(['-e', SERVER, dir], { cwd: join(__dirname, '..') });
  expect(stderr).toBe('');
  const { threads, ...seen } = JSON.parse(stdout);
  expect(threads).toBeGreaterThanOrEqual(3);
  expect(seen).toEqual({ counts: [0, 20_000], tables: { t: 20_000 } });
});
