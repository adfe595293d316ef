import { createHash, randomBytes } from 'node:crypto';
import { mkdir, open, readdir, rm, rmdir, stat, type FileHandle } from 'node:fs/promises';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { hasProcessEnded, ignoring } from '@nestwright/kit/internal/files';

/*
 * The lock is a folder, held by whoever has the only claim in it. A claim is also the draft of the
 * new file, so the rename that commits it releases the lock. A writer whose claim was removed
 * therefore cannot commit, and removing one is safe even if its owner was only slow. A lock file
 * that merely expires would let that owner overwrite a later save.
 */

const ABANDONED_AFTER_MS = 10_000;
const HOST = createHash('sha256').update(hostname()).digest('hex').slice(0, 8);

export interface Claim {
  path: string;
  handle: FileHandle;
  release(): Promise<void>;
}

async function removeIfAbandoned(folder: string, name: string): Promise<void> {
  const [host, pid] = name.split('-');
  const path = join(folder, name);
  const stats = await stat(path).catch(ignoring('ENOENT'));
  if (!stats) return;
  const isOld = Math.abs(Date.now() - stats.mtimeMs) > ABANDONED_AFTER_MS;
  if (isOld || (host === HOST && hasProcessEnded(Number(pid)))) await rm(path, { force: true });
}

/** Takes the lock of a file, or gives undefined if someone else has it. */
export async function tryLock(file: string): Promise<Claim | undefined> {
  const folder = `${file}.lock`;
  const name = `${HOST}-${process.pid}-${randomBytes(8).toString('hex')}`;
  const path = join(folder, name);
  await mkdir(folder).catch(ignoring('EEXIST'));
  // The last holder may just have removed the folder.
  const handle = await open(path, 'wx').catch(ignoring('ENOENT'));
  if (!handle) return undefined;

  const release = async (): Promise<void> => {
    await handle.close();
    await rm(path, { force: true });
    await rmdir(folder).catch(() => undefined);
  };
  const claims = await readdir(folder).catch(() => []);
  if (claims.length === 1 && claims[0] === name) return { path, handle, release };
  await release();
  await Promise.all(claims.map((other) => removeIfAbandoned(folder, other)));
  return undefined;
}
