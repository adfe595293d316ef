import { createHash } from 'node:crypto';
import { mkdtemp, readdir, rm } from 'node:fs/promises';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { hasProcessEnded } from '@nestwright/kit/internal/files';

// The host is part of the name, since a process id says nothing on a shared volume.
const PREFIX = `.nestwright-${createHash('sha256').update(hostname()).digest('hex').slice(0, 8)}-`;

export const removeScratchDir = (dir: string): Promise<void> =>
  rm(dir, { recursive: true, force: true });

/** Makes a hidden folder in `parent`, and removes those that killed processes left there. */
export async function makeScratchDir(parent: string): Promise<string> {
  for (const name of await readdir(parent)) {
    if (!name.startsWith(PREFIX) || !hasProcessEnded(parseInt(name.slice(PREFIX.length)))) continue;
    await removeScratchDir(join(parent, name)).catch(() => undefined);
  }
  return mkdtemp(join(parent, `${PREFIX}${process.pid}-`));
}
