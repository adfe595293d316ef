import { mkdir, mkdtemp, rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';

/** Gives `work` a folder beside the pixie, so that a rename never crosses file systems. */
export async function withScratch<T>(file: string, work: (dir: string) => Promise<T>): Promise<T> {
  await mkdir(dirname(file), { recursive: true });
  const dir = await mkdtemp(join(dirname(file), '.pixie-'));
  return work(dir).finally(() => rm(dir, { recursive: true, force: true }));
}
