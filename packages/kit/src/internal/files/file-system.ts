import { readlinkSync, realpathSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';

/** For `catch()`: gives undefined for these error codes, and throws any other error again. */
export function ignoring(...codes: string[]): (error: unknown) => undefined {
  return (error) => {
    if (codes.includes((error as NodeJS.ErrnoException).code ?? '')) return undefined;
    throw error;
  };
}

/** The file behind any symbolic links, whether or not it exists yet. */
export function followLinks(file: string): string {
  try {
    return realpathSync(file);
  } catch (error) {
    ignoring('ENOENT')(error);
  }
  try {
    return followLinks(resolve(realpathSync(dirname(file)), readlinkSync(file)));
  } catch (error) {
    return ignoring('ENOENT', 'EINVAL')(error) ?? file;
  }
}

/** Makes the renames in a folder outlast a power cut, where the system can. Windows cannot. */
export async function syncFolder(path: string): Promise<void> {
  const folder = await open(path, 'r').catch(() => undefined);
  await folder?.sync().catch(() => undefined);
  await folder?.close();
}

/** Whether no process of this machine has the id. */
export function hasProcessEnded(pid: number): boolean {
  try {
    return !process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'ESRCH';
  }
}
