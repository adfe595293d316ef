import { finished } from 'node:stream/promises';
import { dataFailureOf } from '@nestwright/kit/internal/database';
import type { ClientBase } from 'pg';
import { from } from 'pg-copy-streams';
import { copyData } from '../copy/copy-data';
import type { MappedRow } from '../map/row.mapper';
import type { Fault } from '../row.error';
import { InsertWriter, runsOf, type Run } from './insert.writer';
import { isRefusal } from './refusal';
import { attempt } from './savepoint';

/** Below this many rows, a staging table costs more than it saves. */
const WORTH_STAGING = 200;

/** Copies rows straight into the table until a key is found there, and then through a staging table. */
export class PostgresWriter extends InsertWriter {
  private path: 'copy' | 'upsert' | 'insert' = 'copy';
  /** By the first of its rows. */
  private readonly ready = new WeakMap<MappedRow, { rows: number; data: Buffer }>();

  prepare(rows: readonly MappedRow[]): void {
    const [first] = rows;
    if (first) this.ready.set(first, { rows: rows.length, data: copyData(rows) });
  }

  override async write(rows: readonly MappedRow[], goOn: boolean): Promise<Fault[]> {
    if (this.path === 'insert' || rows.length === 0) return super.write(rows, goOn);
    const error = await attempt(this.session, () => this.send(rows));
    if (!error) return [];
    if (dataFailureOf(error) === 'unique' && this.path === 'copy' && this.sql.key.length > 0) {
      this.path = 'upsert';
    } else if (!isRefusal(error)) {
      // Row security rules out COPY, and not every user may create a temporary table.
      this.path = 'insert';
    }
    return super.write(rows, goOn);
  }

  protected override async send(rows: readonly MappedRow[]): Promise<void> {
    if (this.path === 'copy') {
      for (const run of runsOf(rows, (row, [first]) => row.shape.columns === first.shape.columns)) {
        await (run[0].values.length > 0 ? this.copy(this.sql.table, run) : super.send(run));
      }
      return;
    }
    // One statement cannot update a row twice.
    let keys: Set<string | undefined> | undefined;
    const runs = runsOf(rows, ({ shape, key }, [first]) => {
      keys ??= new Set([first.key]);
      const fits = shape === first.shape && (key === undefined || !keys.has(key));
      keys = fits ? keys.add(key) : undefined;
      return fits;
    });
    for (const run of runs) {
      await (this.path === 'insert' || run.length < WORTH_STAGING
        ? super.send(run)
        : this.upsert(run));
    }
  }

  private async upsert(run: Run): Promise<void> {
    const [{ shape }] = run;
    const { table } = this.sql;
    const names = this.sql.names(shape.columns);
    const stage = 'pg_temp.nw_import_stage';
    // A table for each batch would hold its locks until the commit, so one is kept and emptied.
    const all = this.sql.names(this.sql.target.columns);
    await this.session.query(
      `CREATE TEMP TABLE IF NOT EXISTS nw_import_stage ON COMMIT DROP
       AS SELECT ${all} FROM ${table} WITH NO DATA`,
    );
    await this.copy(stage, run);
    await this.session.query(
      `INSERT INTO ${table} (${names}) SELECT ${names} FROM ${stage} ${this.sql.onConflict(shape)}`,
    );
    await this.session.query(`TRUNCATE ${stage}`);
  }

  private async copy(table: string, run: Run): Promise<void> {
    const statement = `COPY ${table} (${this.sql.names(run[0].shape.columns)}) FROM STDIN`;
    const ready = this.ready.get(run[0]);
    const data = ready?.rows === run.length ? ready.data : copyData(run);
    await finished((this.session.native as ClientBase).query(from(statement)).end(data));
  }
}
