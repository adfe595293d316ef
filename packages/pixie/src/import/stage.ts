import type { Database, Statement } from 'better-sqlite3';
import type { StoredKey } from '../box/keys';
import { connect } from '../box/open-file';

export interface StagedRow {
  key: StoredKey;
  json: string;
  /** Of what the source gave, in a table with a workflow. */
  hash: Buffer | null;
  /** It has the document that the pixie had before. */
  kept: bigint;
}

/** Holds an import until all of it is read. Its file has no name, so a kill leaves nothing behind. */
export class Stage {
  private readonly db: Database;
  private readonly insert: Statement;
  private readonly update: Statement;

  /** `copy` is a file that `copyTo()` has written. */
  constructor(copy: string = '') {
    this.db = connect(copy);
    this.db.exec(`
      CREATE TABLE IF NOT EXISTS rows (name, key, json, hash, line, kept DEFAULT 0, UNIQUE (name, key));
      CREATE TABLE IF NOT EXISTS rejected (json);
      BEGIN`);
    this.insert = this.db.prepare('INSERT OR IGNORE INTO rows VALUES (?, ?, ?, ?, ?, 0)');
    this.update = this.db.prepare(
      'UPDATE rows SET json = ?, kept = 1 WHERE name = ? AND key = ? AND hash = ?',
    );
  }

  /** Adds a row, or gives the line of the one that has its key. */
  add(
    table: string,
    key: StoredKey,
    json: string,
    line: number,
    hash?: Buffer,
  ): number | undefined {
    if (this.insert.run(table, key, json, hash ?? null, line).changes > 0) return undefined;
    const select = this.db.prepare('SELECT line FROM rows WHERE name = ? AND key = ?');
    return select.pluck().get(table, key) as number;
  }

  /** Takes an earlier document in place of the staged one, if both came from the same source row. */
  keep(table: string, { key, json, hash }: StagedRow): void {
    this.update.run(json, table, key, hash);
  }

  reject(rejection: { table: string; line: number; reason: string; row: unknown }): void {
    this.db.prepare('INSERT INTO rejected VALUES (?)').run(`${JSON.stringify(rejection)}\n`);
  }

  rows(table: string): Iterable<StagedRow> {
    const sql = 'SELECT key, json, hash, kept FROM rows WHERE +name = ? ORDER BY rowid';
    return this.db.prepare<[string], StagedRow>(sql).safeIntegers().iterate(table);
  }

  rejectedLines(): Iterable<string> {
    return this.db.prepare<[], string>('SELECT json FROM rejected').pluck().iterate();
  }

  /** For another thread, which cannot share the connection. No row can be added afterwards. */
  async copyTo(file: string): Promise<void> {
    await this.db.exec('COMMIT').backup(file);
  }

  close(): void {
    this.db.close();
  }
}
