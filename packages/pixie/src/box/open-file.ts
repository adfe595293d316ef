import { existsSync, mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { messageOf, NestwrightError, requirePeer } from '@nestwright/kit';
import { sqliteCodeOf } from '@nestwright/kit/internal/database';
import type Sqlite from 'better-sqlite3';

/** `PIXI` in ASCII, in SQLite's header. */
const APPLICATION_ID = 0x50495849;
const FORMAT_VERSION = 1;

const SETUP = `
  CREATE TABLE _pixie_tables (name TEXT PRIMARY KEY, schema TEXT NOT NULL);
  CREATE TABLE _pixie_failures (
    name TEXT NOT NULL, key NOT NULL, transition TEXT NOT NULL, message TEXT NOT NULL,
    attempts INTEGER NOT NULL, failed_at TEXT NOT NULL, PRIMARY KEY (name, key, transition));
  CREATE TABLE _pixie_sources (
    name TEXT NOT NULL, key NOT NULL, hash BLOB NOT NULL, PRIMARY KEY (name, key)) WITHOUT ROWID;
  PRAGMA application_id = ${APPLICATION_ID};
  PRAGMA user_version = ${FORMAT_VERSION};`;

export function connect(file: string, options?: Sqlite.Options): Sqlite.Database {
  return new (requirePeer<typeof Sqlite>('better-sqlite3', 'A pixie', __filename))(file, options);
}

const FAULTS: Record<string, [code: string, problem: string]> = {
  SQLITE_BUSY: ['PIXIE_BUSY', 'is being written by another process. Try again, or raise timeout'],
  SQLITE_READONLY: ['PIXIE_READONLY', 'is read-only'],
  SQLITE_NOTADB: ['PIXIE_FILE_INVALID', 'is not a SQLite file'],
  SQLITE_CORRUPT: ['PIXIE_FILE_INVALID', 'is damaged. Restore it from a backup'],
  SQLITE_CANTOPEN: ['PIXIE_FILE_UNREADABLE', 'cannot be opened'],
  SQLITE_FULL: ['PIXIE_DISK_FULL', 'cannot grow, because the disk is full'],
};

/** One of SQLite's errors as one that names the file. Others stay as they are. */
export function explain(cause: unknown, file: string): unknown {
  const fault = FAULTS[sqliteCodeOf(cause)];
  if (!fault) return cause;
  return new NestwrightError(fault[0], `${file} ${fault[1]} (${messageOf(cause)}).`, { cause });
}

function prepareFile(db: Sqlite.Database, create: boolean): void {
  const isEmpty = (): boolean => !db.prepare('SELECT 1 FROM sqlite_master').get();
  if (create && isEmpty()) db.transaction(() => isEmpty() && db.exec(SETUP)).immediate();
  if (db.pragma('application_id', { simple: true }) !== APPLICATION_ID)
    throw new NestwrightError(
      'PIXIE_FILE_INVALID',
      `${db.name} is not a pixie. Choose another file.`,
    );
  const version = db.pragma('user_version', { simple: true }) as number;
  if (version > FORMAT_VERSION) {
    const message = `${db.name} has format version ${version}. Upgrade @nestwright/pixie.`;
    throw new NestwrightError('PIXIE_FORMAT_NEWER', message);
  }
  // With a write-ahead log, readers and the writer do not wait for each other.
  if (!db.readonly) db.pragma('journal_mode = WAL');
}

/** Opens a pixie, and refuses any other file. */
export function openFile(
  file: string,
  { create = false, readonly = false, timeout = 5000 },
): Sqlite.Database {
  if (file !== ':memory:' && !existsSync(file)) {
    if (!create)
      throw new NestwrightError(
        'PIXIE_NOT_FOUND',
        `There is no pixie at ${file}. Create it with pixie:import, or by declaring a table.`,
      );
    mkdirSync(dirname(file), { recursive: true });
  }
  let db: Sqlite.Database | undefined;
  try {
    db = connect(file, { readonly, timeout });
    prepareFile(db, create);
    return db;
  } catch (error) {
    db?.close();
    throw explain(error, file);
  }
}
