import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { messageOf, NestwrightError } from '@nestwright/kit';
import { replaceFile } from '@nestwright/kit/internal/files';
import type { FileChange } from '../generate.types';

/** Writes the changes, and takes them back if one fails. */
export async function writeChanges(root: string, changes: readonly FileChange[]): Promise<void> {
  const undo: (() => void | Promise<void>)[] = [];
  for (const { path, action, content } of changes) {
    const file = join(root, path);
    try {
      const folder = mkdirSync(dirname(file), { recursive: true });
      if (folder) undo.unshift(() => rmSync(folder, { recursive: true }));
      if (action === 'update') {
        const before = readFileSync(file);
        await replaceFile(file, content);
        undo.unshift(() => replaceFile(file, before));
      } else {
        writeFileSync(file, content, { flag: 'wx' });
        undo.unshift(() => rmSync(file));
      }
    } catch (cause) {
      for (const step of undo) await step();
      throw new NestwrightError(
        'GENERATE_WRITE_FAILED',
        `Cannot write ${path}, so nothing was changed: ${messageOf(cause)}`,
        { cause },
      );
    }
  }
}
