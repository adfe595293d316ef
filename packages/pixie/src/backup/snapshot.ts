import { existsSync, renameSync } from 'node:fs';
import { dirname } from 'node:path';
import { NestwrightError } from '@nestwright/kit';
import { sqliteCodeOf } from '@nestwright/kit/internal/database';
import { syncFolder } from '@nestwright/kit/internal/files';
import type { Database } from 'better-sqlite3';
import { connect, explain, openFile } from '../box/open-file';
import { StorageBox } from '../box/storage-box';

function using<T>(db: Database, work: (db: Database) => T): T {
  try {
    return work(db);
  } catch (error) {
    throw explain(error, db.name);
  } finally {
    db.close();
  }
}

/** Copies a live pixie as of one moment, with what its write-ahead log holds. Writers go on. */
export function snapshot(file: string, target: string): void {
  using(openFile(file, {}), (db) => db.prepare('VACUUM INTO ?').run(target));
}

/** Checks a pixie's integrity, and gives the number of rows in each table. */
export function verify(file: string): Record<string, number> {
  const box = new StorageBox(file);
  return using(box.catalog.db, (db) => {
    const verdict = db.pragma('integrity_check(1)', { simple: true }) as string;
    if (verdict !== 'ok')
      throw new NestwrightError('PIXIE_FILE_INVALID', `The file is damaged: ${verdict}.`);
    return Object.fromEntries(box.tableNames().map((name) => [name, box.table(name).count()]));
  });
}

function isSound(file: string): boolean {
  try {
    verify(file);
    return true;
  } catch (error) {
    const { code } = error as NestwrightError;
    const unusable = ['PIXIE_FILE_INVALID', 'PIXIE_FORMAT_NEWER', 'PIXIE_NOT_FOUND'].includes(code);
    if (unusable || sqliteCodeOf(error) === 'SQLITE_ERROR') return false;
    throw error;
  }
}

/** Through SQLite, as one write: processes that have the file open see the new content. */
async function overwrite(file: string, source: string): Promise<void> {
  const db = connect(source);
  try {
    const { totalPages } = await db.backup(file, { progress: () => 2 ** 31 - 1 });
    // This is all that better-sqlite3 shows of a target that was locked.
    if (totalPages === 0)
      throw new NestwrightError(
        'PIXIE_BUSY',
        `${file} is being written, and was not restored. Try again.`,
      );
  } catch (error) {
    throw explain(error, file);
  } finally {
    db.close();
  }
  using(openFile(file, {}), (live) => live.pragma('wal_checkpoint(TRUNCATE)'));
}

/** Makes `source` the content of `file`, and keeps what was there as `aside`. Says if there was any. */
export async function putInPlace(
  source: string,
  file: string,
  aside: string,
  release: () => void,
): Promise<boolean> {
  const existed = existsSync(file);
  if (isSound(file)) {
    // This fails early, with nothing changed, if another process is in a long write.
    using(openFile(file, {}), (db) => db.exec('BEGIN IMMEDIATE; ROLLBACK'));
    snapshot(file, aside);
    await overwrite(file, source);
    return true;
  }
  release();
  // A log that stayed would be replayed into the restored file.
  for (const suffix of ['-wal', '-shm', '-journal', ''])
    if (existsSync(file + suffix)) renameSync(file + suffix, aside + suffix);
  // With no pause since the release, in which a request could open the damaged file again.
  renameSync(source, file);
  await syncFolder(dirname(file));
  return existed;
}
