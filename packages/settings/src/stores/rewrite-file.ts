import { mkdir } from 'node:fs/promises';
import { dirname } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { commitDraft, followLinks, ignoring } from '@nestwright/kit/internal/files';
import { tryLock, type Claim } from './file-lock';

const GIVE_UP_AFTER_MS = 30_000;

/** False if the claim was taken for abandoned in the meantime. */
async function commit(claim: Claim, file: string, content: string): Promise<boolean> {
  const committing = commitDraft(claim, file, (handle) => handle.writeFile(content));
  return (await committing.then(() => true, ignoring('ENOENT'))) ?? false;
}

/**
 * Replaces a file in one step with what `produce` gives. No other process rewrites it between the
 * start of `produce` and that step. `produce` may run more than once.
 */
export async function rewriteFile(path: string, produce: () => string): Promise<void> {
  const file = followLinks(path);
  await mkdir(dirname(file), { recursive: true });
  const deadline = Date.now() + GIVE_UP_AFTER_MS;
  for (let attempt = 1; Date.now() < deadline; attempt++) {
    const claim = await tryLock(file);
    try {
      if (claim && (await commit(claim, file, produce()))) return;
    } finally {
      await claim?.release();
    }
    await setTimeout(Math.random() * Math.min(attempt * 2, 30));
  }
  throw new Error(`other processes held ${file}.lock for ${GIVE_UP_AFTER_MS / 1000} seconds`);
}
