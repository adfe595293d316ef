import { randomBytes } from 'node:crypto';
import { setImmediate } from 'node:timers/promises';
import type { Database as Sqlite } from 'better-sqlite3';
import type { Session } from '../database/database';
import type { MappedRow, Shape } from '../map/row.mapper';
import type { Target } from '../target';
import { isRefusal } from '../write/refusal';
import { attempt } from '../write/savepoint';
import { TableSql } from '../write/table-sql';
import { BatchCodec } from './batch.codec';
import type { Batch } from './row.feed';

/** Rows that are staged, and later applied, with no turn for others in between. */
export const STAGED_BATCH_ROWS = 2000;

/** Rows that one statement can copy into the table. */
interface Copy {
  shape: Shape;
  firstRowId: number;
  rowCount: number;
}

/** What applying one batch came to: the rows that are in the table, and those still to be written. */
export interface Applied {
  copiedCount: number;
  batch: Batch;
}

const valueColumns = (count: number): string =>
  Array.from({ length: count }, (_, n) => `v${n}`).join(', ');

/**
 * Holds a load's rows in temporary tables. Reading a file and calling listeners takes most of a
 * load's time, and a transaction around that would keep the whole app off SQLite's one connection.
 */
export class SqliteStage {
  private readonly name = `temp.nw_import_${randomBytes(8).toString('hex')}`;
  /** Each row's parameters. Its columns have no type, so SQLite converts nothing. */
  private readonly values = `${this.name}_values`;
  /** Each batch as it was read, for the rows that must be written or blamed one by one. */
  private readonly batches = `${this.name}_batches`;
  private readonly codec = new BatchCodec();
  private readonly staged: { copy?: Copy; hasFaults: boolean }[] = [];
  private valueCount = 0;

  constructor(private readonly target: Target) {}

  async fill(batches: AsyncIterable<Batch>): Promise<void> {
    const { database, columns } = this.target;
    await database.transaction(async (session) => {
      await session.query(`CREATE TABLE ${this.values} (${valueColumns(columns.length || 1)})`);
      await session.query(`CREATE TABLE ${this.batches} (batch TEXT)`);
    });
    for await (const batch of batches) {
      const text = this.codec.encode(batch);
      const copy = await database.transaction((session) => {
        const sqlite = session.native as Sqlite;
        sqlite.prepare(`INSERT INTO ${this.batches} VALUES (?)`).run(text);
        return Promise.resolve(this.stageValues(sqlite, batch.rows));
      });
      this.staged.push({ copy, hasFaults: batch.faults.length > 0 });
    }
  }

  /** Copies each batch into the table, or else hands it back for the load's own writer. */
  async *apply(session: Session): AsyncGenerator<Applied> {
    for (const [at, { copy, hasFaults }] of this.staged.entries()) {
      // Requests that need no database go on meanwhile.
      await setImmediate();
      if (copy && (await this.copy(session, copy))) {
        const faults = hasFaults ? (await this.batchAt(session, at)).faults : [];
        yield { copiedCount: copy.rowCount, batch: { rows: [], faults } };
      } else {
        yield { copiedCount: 0, batch: await this.batchAt(session, at) };
      }
    }
  }

  /** Never fails, as the tables end with the connection anyway. */
  async drop(): Promise<void> {
    const dropTables = async (session: Session): Promise<void> => {
      for (const table of [this.values, this.batches])
        await session.query(`DROP TABLE IF EXISTS ${table}`);
    };
    await this.target.database.transaction(dropTables).catch(() => undefined);
  }

  private stageValues(sqlite: Sqlite, rows: readonly MappedRow[]): Copy | undefined {
    const shape = rows[0]?.shape;
    if (this.target.writer || !shape?.columns.length) return undefined;
    if (rows.some((row) => row.shape !== shape)) return undefined;
    const { length } = shape.columns;
    const marks = Array<string>(length).fill('?').join(', ');
    const insert = sqlite.prepare(
      `INSERT INTO ${this.values} (${valueColumns(length)}) VALUES (${marks})`,
    );
    for (const { values } of rows) insert.run(...values);
    const firstRowId = this.valueCount + 1;
    this.valueCount += rows.length;
    return { shape, firstRowId, rowCount: rows.length };
  }

  /** False, with nothing written, if the table refuses one of the rows. */
  private async copy(session: Session, { shape, firstRowId, rowCount }: Copy): Promise<boolean> {
    const sql = new TableSql(this.target, shape.mapper.key);
    const statement =
      `INSERT INTO ${sql.table} (${sql.names(shape.columns)}) ` +
      `SELECT ${valueColumns(shape.columns.length)} FROM ${this.values} ` +
      `WHERE rowid >= ? AND rowid < ? ORDER BY rowid ${sql.onConflict(shape)}`;
    const error = await attempt(session, () =>
      session.query(statement, [firstRowId, firstRowId + rowCount]),
    );
    if (error && !isRefusal(error)) throw error;
    return !error;
  }

  private async batchAt(session: Session, at: number): Promise<Batch> {
    const sql = `SELECT batch FROM ${this.batches} WHERE rowid = ?`;
    const [row] = await session.query<{ batch: string }>(sql, [at + 1]);
    return this.codec.decode(String(row?.batch));
  }
}
