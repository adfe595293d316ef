import { randomBytes } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { mkdir, open, rename, rm, stat, writeFile, type FileHandle } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { platform } from 'node:process';
import { followLinks, ignoring, syncFolder } from './file-system';

/** An open file that is to take the place of another. */
export interface Draft {
  path: string;
  handle: FileHandle;
}

/** Text or bytes, whole or in chunks. */
export type FileContent = string | Uint8Array | Chunks;
type Chunks = Iterable<string | Uint8Array> | AsyncIterable<string | Uint8Array>;
type Fill<T> = (handle: FileHandle) => Promise<T>;

/** Windows syncs only a file that is open for writing. Elsewhere a read-only one may be moved. */
const SYNC_FLAGS = platform === 'win32' ? 'r+' : 'r';

async function withOpenFile<T>(path: string, flags: string, work: Fill<T>): Promise<T> {
  const handle = await open(path, flags);
  try {
    return await work(handle);
  } finally {
    await handle.close();
  }
}

async function copyOwnerAndMode(file: string, draft: FileHandle): Promise<void> {
  const before = await stat(file).catch(ignoring('ENOENT'));
  if (!before?.isFile()) return;
  // A command run as root must not take the file away from the server's user.
  await draft.chown(before.uid, before.gid).catch(() => undefined);
  await draft.chmod(before.mode).catch(ignoring('EPERM', 'ENOTSUP'));
}

/**
 * Lets `fill` write an open draft, and makes it `file` in one step that outlasts a power cut. The
 * owner and mode stay. `file` must be no link, and on the draft's file system.
 */
export async function commitDraft<T>(draft: Draft, file: string, fill: Fill<T>): Promise<T> {
  // First, so that the content of a private file is never open to others.
  await copyOwnerAndMode(file, draft.handle);
  const result = await fill(draft.handle);
  await draft.handle.sync();
  await rename(draft.path, file);
  await syncFolder(dirname(file));
  return result;
}

/** Whether it is a device, a pipe or the like, which a rename would destroy. */
async function isSpecialFile(path: string): Promise<boolean> {
  const stats = await stat(path).catch(() => undefined);
  return stats !== undefined && !stats.isFile() && !stats.isDirectory();
}

/**
 * Creates or replaces a file, and its folder, with what `fill` writes. A failure or a kill leaves
 * what was there. A link is followed, and a device or a pipe is written to directly.
 */
export async function replaceFileWith<T>(path: string, fill: Fill<T>): Promise<T> {
  if (await isSpecialFile(path)) return withOpenFile(path, 'w', fill);
  const file = followLinks(path);
  await mkdir(dirname(file), { recursive: true });
  // Not named after the file, whose name may be as long as a name can be.
  const draft = join(dirname(file), `.nestwright-${randomBytes(6).toString('hex')}.partial`);
  try {
    return await withOpenFile(draft, 'wx', (handle) =>
      commitDraft({ path: draft, handle }, file, fill),
    );
  } catch (error) {
    await rm(draft, { force: true }).catch(() => undefined);
    throw error;
  }
}

/** `replaceFileWith()` for content that is at hand or can be pulled. */
export function replaceFile(path: string, content: FileContent): Promise<void> {
  return replaceFileWith(path, (handle) => writeFile(handle, content));
}

/** As `replaceFile()`, with a finished file for the content. That file is gone afterwards. */
export async function moveIntoPlace(finished: string, path: string): Promise<void> {
  if (!(await isSpecialFile(path))) {
    const commit: Fill<void> = (handle) =>
      commitDraft({ path: finished, handle }, followLinks(path), () => Promise.resolve());
    // A link may lead to another file system, which only a copy reaches.
    const moved = await withOpenFile(finished, SYNC_FLAGS, commit).then(
      () => true,
      ignoring('EXDEV'),
    );
    if (moved) return;
  }
  await replaceFileWith(path, (handle) => writeFile(handle, createReadStream(finished)));
  await rm(finished);
}
