import { existsSync } from 'node:fs';
import { open, readFile, stat } from 'node:fs/promises';
import { resolve } from 'node:path';
import { datasetOf } from '../../convert/data-file';
import type { RowHook } from '../../convert/row-hook';
import type { ImportProfile } from '../../profile/profile.types';
import { openSource } from '../../read/open-source';
import type { Source } from '../../read/source';
import { STREAM } from '../../read/with-input-file';
import type { LoadOptions } from '../load.types';
import type { Fault } from '../row.error';

const SAMPLE_BYTES = 1 << 20;

/** A file that is ready to be loaded. */
export interface LoadInput {
  /** As the user named it. */
  file: string;
  path: string;
  dataset: string;
  source: Source;
  /** For the progress bar: an estimate, or 0. */
  rowCount: number;
  /** Whether the file is the output of `import:convert`, even if it was edited afterwards. */
  converted?: boolean;
  /** Set if the profile still describes it. */
  profile?: ImportProfile;
  listener?: RowHook;
  /** Where `source` is a converted copy: the rows that did not get into it. */
  faults?: Fault[];
  /** Where `source` is a converted copy: the file's line for one of the copy's. */
  lineOf?: (line: number) => Promise<number>;
}

const profilePathOf = (file: string): string => file.replace(/jsonl$/, 'profile.json');

/** Whether `import:convert` wrote this file, even if it was edited afterwards. */
export const isConverted = (file: string): boolean =>
  file.endsWith('.jsonl') && existsSync(profilePathOf(file));

/** The profile that `import:convert` wrote with this file, unless the file changed afterwards. */
export async function profileBeside(file: string): Promise<ImportProfile | undefined> {
  if (!file.endsWith('.jsonl')) return undefined;
  const path = profilePathOf(file);
  try {
    const [rows, described] = await Promise.all([stat(file), stat(path)]);
    const profile = JSON.parse(await readFile(path, 'utf8')) as ImportProfile;
    // Copying or checking out the pair gives them times that are close, in either order.
    const fresh = rows.mtimeMs < described.mtimeMs + 1000;
    return fresh && profile.formatVersion === 1 && Array.isArray(profile.fields)
      ? profile
      : undefined;
  } catch {
    return undefined;
  }
}

/** Scales up the lines at the start of plain JSONL. */
async function estimateRows(file: string): Promise<number> {
  const found = await stat(file).catch(() => undefined);
  if (!found?.isFile()) return 0;
  const handle = await open(file);
  const { buffer, bytesRead } = await handle
    .read(Buffer.alloc(SAMPLE_BYTES))
    .finally(() => handle.close());
  const head = buffer.toString('utf8', 0, bytesRead).trimStart();
  return head.startsWith('{')
    ? Math.round(((head.split('\n').length - 1) * found.size) / bytesRead)
    : 0;
}

/** `file` is the user's name for what lies at `path`, which differs for a copy of a stream. */
export async function openInput(
  path: string,
  file: string,
  options: LoadOptions,
): Promise<LoadInput> {
  const source = await openSource(path, options, file);
  const profile = await profileBeside(path);
  const rows = profile?.recordCount ?? (options.onProgress ? await estimateRows(path) : 0);
  return {
    file,
    path: file === STREAM ? '-' : resolve(file),
    dataset: options.dataset ?? datasetOf(file),
    source,
    profile,
    converted: isConverted(file),
    rowCount: Math.min(rows, options.limit ?? Infinity),
  };
}
