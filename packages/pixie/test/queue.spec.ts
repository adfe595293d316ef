import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { PixieWorkflows } from '@nestwright/pixie';
import { PixieQueue, PixieQueueModule } from '@nestwright/pixie/bullmq';
import { describeWith, nestwrightBin, startNode, tempDir } from '#testing';
import { config, project, WORKFLOW } from './support/project';

async function imported(options) {
  const files = { 't.csv': 'id,n\na,1\nb,2\nc,3\nd,4\n', 'p.yaml': config('key: id', WORKFLOW) };
  const made = await project(files, { imports: [PixieQueueModule.forRoot(options)] });
  await made.run('import');
  return made;
}

async function until(condition) {
  while (!(await condition())) await setTimeout(10);
}

describeWith('redis', 'on BullMQ', (url) => {
  const queueOptions = () => ({ connection: { url }, prefix: `test-${randomUUID()}` });

  it('queues each row once, and pixie:work finishes its row after a signal', async () => {
    const options = queueOptions();
    const { run, box, app, dir } = await imported(options);
    const { queue } = app.get(PixieQueue);
    await run('transition', 'enhance', '--queue');
    await run('transition', 'enhance', '--queue');
    expect(await queue.getWaitingCount()).toBe(4);

    const { child, printed, closed } = startNode(
      [nestwrightBin, 'pixie:work', '--app', join(__dirname, 'fixtures/worker-app.cjs')],
      { env: { QUEUE: JSON.stringify(options), PIXIE_DATA_ROOT: dir } },
    );
    for (const key of ['a', 'b', 'c']) {
      await until(() => printed.stderr.includes(`has ${key}`) || child.exitCode !== null);
      if (key === 'c' && child.kill('SIGTERM'))
        await until(() => printed.stderr.includes('stopping'));
      child.stdin.write('\n');
    }

    expect(await closed).toEqual([0, null]);
    expect(box().where({ state: 'enhanced', enhanced: true }).keys()).toEqual(['a', 'c']);
    expect(app.get(PixieWorkflows).failures('p')).toMatchObject([
      { key: 'b', message: 'The service is down' },
    ]);
    expect(await queue.getWaitingCount()).toBe(1);
    await queue.obliterate({ force: true });
  });

  it('takes jobs from boot if asked, but none from a newer release', async () => {
    const { run, box, app } = await imported({ ...queueOptions(), worker: true });
    const { queue } = app.get(PixieQueue);
    const { id } = await queue.add('enhance', { formatVersion: 2 });
    await run('transition', 'enhance', '--queue');
    await until(() => box().count({ state: 'enhanced' }) === 4);

    expect((await queue.getJob(id)).failedReason).toContain('QUEUE_FORMAT_NEWER');
    await queue.obliterate({ force: true });
  });
});

it('says that Redis cannot be reached, and does not wait for it', async () => {
  const { run } = await imported({ connection: { path: join(tempDir(), 'redis.sock') } });

  const { code, stderr } = await run('transition', 'enhance', '--queue');

  expect(code).toBe(1);
  expect(stderr).toMatch(/QUEUE_UNREACHABLE: .* nestwright-pixie .*redis\.sock/);
});

it('checks the options that the queues share', async () => {
  await expect(imported({ connection: {}, name: '' })).rejects.toThrow('name should not be empty');
});
