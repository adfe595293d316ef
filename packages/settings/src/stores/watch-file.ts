import { existsSync, statSync, watch, type FSWatcher } from 'node:fs';
import { dirname } from 'node:path';
import { followLinks } from '@nestwright/kit/internal/files';

// Network and container mounts may send no events.
const POLL_MS = 1000;

function fingerprint(file: string): string {
  try {
    const { ino, size, mtimeNs, ctimeNs } = statSync(file, { bigint: true });
    return [ino, size, mtimeNs, ctimeNs].join();
  } catch (error) {
    return String((error as NodeJS.ErrnoException).code);
  }
}

function nearestFolder(path: string): string {
  const parent = dirname(path);
  return parent === path || existsSync(parent) ? parent : nearestFolder(parent);
}

/** Calls back when a file appears, changes or goes. It never keeps the process alive. */
export function watchFile(file: string, onChange: () => void): () => void {
  let seen = fingerprint(file);
  let watched: { id: string; watcher: FSWatcher } | undefined;

  // A save replaces the file, so its folder is watched, or an ancestor until the folder exists.
  function aim(): void {
    try {
      const folder = nearestFolder(followLinks(file));
      const { ino, birthtimeMs } = statSync(folder);
      const id = [folder, ino, birthtimeMs].join();
      if (id === watched?.id) return;
      forget();
      watched = { id, watcher: watch(folder, { persistent: false }, check).on('error', forget) };
      // A deeper folder may have appeared before the watcher was there to see it.
      aim();
    } catch {
      forget();
    }
  }

  function forget(): void {
    watched?.watcher.close();
    watched = undefined;
  }

  function check(): void {
    aim();
    const now = fingerprint(file);
    if (now === seen) return;
    seen = now;
    onChange();
  }

  aim();
  const timer = setInterval(check, POLL_MS).unref();
  return () => {
    clearInterval(timer);
    forget();
  };
}
