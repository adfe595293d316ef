import { NestwrightError } from '@nestwright/kit';
import type { Session } from '../database/database';
import { engineWithoutRollback, inStrictMode } from '../database/strict-mode';
import type { LoadOptions } from '../load.types';
import { faultError, type Fault } from '../row.error';
import type { Target } from '../target';
import { bulkWriter } from '../write/bulk-writer';
import { TableSql } from '../write/table-sql';
import type { TableWriter } from '../write/table.writer';
import { Checkpoint, type Position } from './checkpoint';
import type { LoadInput } from './load-input';
import type { RejectedFile } from './rejected-file';
import type { Batch, RowFeed } from './row.feed';
import { SqliteStage, STAGED_BATCH_ROWS } from './sqlite.stage';

/** Small batches are quick to collect as garbage, but each costs PostgreSQL four round trips. */
const BATCH_ROWS = { sqlite: 256, postgres: 10_000, mysql: 1000 };
const CHECKPOINT_ROWS = 50_000;

class RolledBack extends Error {}

/** Takes a feed's rows into a table: in one transaction, or in one for each checkpoint. */
export class LoadRun {
  recordCount = 0;
  rejectedCount = 0;
  resumedCount = 0;
  /** Rows of the file up to the last commit. */
  committedCount = 0;
  readonly warnings: string[] = [];
  private readonly sql: TableSql;
  private readonly checkpoint?: Checkpoint;

  constructor(
    private readonly input: LoadInput,
    private readonly feed: RowFeed,
    private readonly target: Target,
    private readonly rejected: RejectedFile | undefined,
    private readonly options: LoadOptions,
  ) {
    this.sql = new TableSql(target);
    const { resume } = options;
    if (resume) this.checkpoint = new Checkpoint(target, resume === true ? input.path : resume);
  }

  async run(): Promise<void> {
    await this.feed.open();
    const position = await this.earlierPosition();
    if (position) await this.skipTo(position);
    else await this.rejected?.rewind(0);
    if (position?.done && this.feed.done) {
      this.warnings.push('An earlier run loaded all of this file, so nothing was added.');
      return;
    }
    let first = !position;
    try {
      do {
        await this.loadPart(first);
        first = false;
        this.committedCount = this.feed.read;
      } while (!this.feed.done);
    } catch (error) {
      if (!(error instanceof RolledBack)) throw error;
    }
  }

  private async earlierPosition(): Promise<Position | undefined> {
    const { checkpoint, target, options } = this;
    if (!checkpoint) return undefined;
    return target.database.transaction(async (session) => {
      const position = await checkpoint.open(session);
      if (!position || target.begin) return undefined;
      if (position.done && typeof options.resume === 'string') return position;
      // A finished load can simply be repeated, unless that would add its rows a second time.
      if (position.done && (options.reset || position.keyed)) return undefined;
      return position.recordCount > 0 && (await this.sql.isEmpty(session)) ? undefined : position;
    });
  }

  /** Earlier rows are read again, for the digest, for repeated keys and for listeners with state. */
  private async skipTo(position: Position): Promise<void> {
    const { feed, input } = this;
    while (feed.read < position.read && !feed.done) {
      await feed.take(Math.min(BATCH_ROWS.sqlite, position.read - feed.read));
      this.showProgress();
    }
    if (feed.digest !== position.digest) {
      throw new NestwrightError(
        'IMPORT_RESUME_FAILED',
        `${input.file} no longer starts with the ${position.read} rows that were loaded from it. ` +
          `Restore it, or load it without --resume.`,
      );
    }
    ({ recordCount: this.recordCount, rejectedCount: this.rejectedCount } = position);
    this.resumedCount = this.committedCount = position.read;
    if (!position.done && (await this.rejected?.rewind(position.rejectedBytes)) === false) {
      this.warnings.push('The rejected file lacks rows that an earlier run left out.');
    }
  }

  private async loadPart(first: boolean): Promise<void> {
    const { checkpoint, feed, options, target } = this;
    const end = feed.read + (checkpoint ? (options.checkpoint ?? CHECKPOINT_ROWS) : Infinity);
    const stage = target.staged ? new SqliteStage(target) : undefined;
    const writeRows = (session: Session): Promise<void> =>
      stage ? this.writeStaged(session, stage) : this.writeUpTo(session, end);
    try {
      await stage?.fill(this.batchesUpTo(end));
      await target.database.transaction((session) =>
        inStrictMode(session, !target.writer, () => this.commitPart(session, first, writeRows)),
      );
    } finally {
      await stage?.drop();
    }
  }

  private async commitPart(
    session: Session,
    first: boolean,
    writeRows: (session: Session) => Promise<void>,
  ): Promise<void> {
    const { checkpoint, feed, options } = this;
    await checkpoint?.claim(session);
    if (first) await this.begin(session);
    await writeRows(session);
    if (feed.read === 0) feed.checkHeaders();
    if (options.dryRun) throw new RolledBack();
    await this.sql.advanceSequences(session);
    await checkpoint?.save(session, {
      formatVersion: 1,
      read: feed.read,
      digest: feed.digest,
      recordCount: this.recordCount,
      rejectedCount: this.rejectedCount,
      rejectedBytes: this.rejected?.size ?? 0,
      keyed: (feed.mapper?.key.length ?? 0) > 0,
      done: feed.done,
    });
  }

  private async begin(session: Session): Promise<void> {
    const { target, options } = this;
    await target.begin?.(session);
    const engine = await engineWithoutRollback(session, target.path);
    if (engine) {
      throw new NestwrightError(
        'IMPORT_UNSUPPORTED',
        `The table of ${target.label} uses ${engine}, which cannot undo a failed load. Use InnoDB.`,
      );
    }
    if (options.reset) await this.sql.clear(session);
    if (options.reset || target.begin) await Checkpoint.forget(session, target, this.checkpoint);
    await this.report(this.input.faults ?? []);
  }

  private async *batchesUpTo(end: number): AsyncGenerator<Batch> {
    const { feed, target, options } = this;
    const size =
      options.batch ?? (target.staged ? STAGED_BATCH_ROWS : BATCH_ROWS[target.database.kind]);
    while (!feed.done && feed.read < end) {
      const batch = await feed.take(Math.min(size, end - feed.read));
      yield batch;
      this.showProgress();
      if (batch.faults.length > 0 && !options.skipInvalid) return;
    }
  }

  /** The next batch is read while the database takes the last one. */
  private async writeUpTo(session: Session, end: number): Promise<void> {
    let writer: TableWriter | undefined;
    let writing = Promise.resolve();
    try {
      for await (const batch of this.batchesUpTo(end)) {
        writer?.prepare?.(batch.rows);
        await writing;
        writer ??= this.writerOn(session);
        writing = this.write(writer, batch);
        writing.catch(() => undefined);
      }
    } finally {
      // A statement that followed the rollback would be committed by itself.
      await writing;
    }
  }

  private async writeStaged(session: Session, stage: SqliteStage): Promise<void> {
    const writer = this.writerOn(session);
    for await (const { copiedCount, batch } of stage.apply(session)) {
      this.recordCount += copiedCount;
      await this.write(writer, batch);
    }
  }

  /** Undefined until a row has shown what the key is. */
  private writerOn(session: Session): TableWriter | undefined {
    const { target } = this;
    const key = this.feed.mapper?.key;
    return key && (target.writer?.(session, key) ?? bulkWriter(session, new TableSql(target, key)));
  }

  private async write(writer: TableWriter | undefined, { rows, faults }: Batch): Promise<void> {
    const refused = (await writer?.write(rows, this.options.skipInvalid === true)) ?? [];
    this.recordCount += rows.length - refused.length;
    await this.report(
      [...faults, ...refused].sort((a, b) => a.line - b.line),
      this.input.lineOf,
    );
  }

  private async report(faults: Fault[], lineOf?: LoadInput['lineOf']): Promise<void> {
    for (const fault of faults) {
      if (lineOf) fault.line = await lineOf(fault.line);
      if (!this.options.skipInvalid) throw faultError(fault, this.input.file);
    }
    this.rejectedCount += faults.length;
    if (faults.length > 0) await this.rejected?.append(faults);
  }

  private showProgress(): void {
    const { read, done, shaper } = this.feed;
    const total = shaper.rowCount ?? this.input.rowCount;
    this.options.onProgress?.(read, done ? read : total && Math.max(total, read));
  }
}
