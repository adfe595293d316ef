import { setImmediate } from 'node:timers/promises';
import type { DataSource, QueryRunner } from 'typeorm';
import { messageOf, NestwrightError } from '../../../errors/nestwright.error';
import { callerContext, currentLevel, isOurs, type Level } from './level';
import { busyError, Turns } from './turns';

/** A `beforeQuery` subscriber may itself be waiting for the transaction that waits for it. */
const SUBSCRIBER_LIMIT_MS = 5000;
const LEADING_COMMENTS = /^(\s|\(|\/\*.*?\*\/)*/s;

function isRead(sql: string): boolean {
  const statement = sql.replace(LEADING_COMMENTS, '');
  if (/^WITH\b/i.test(statement)) return !/\b(INSERT|UPDATE|DELETE|REPLACE\s+INTO)\b/i.test(sql);
  return /^(SELECT|EXPLAIN|VALUES)\b/i.test(statement);
}

/** Savepoints have the names that TypeORM gives them, so that an `earlier` one can be ended. */
const savepoint = (depth: number): string => `SAVEPOINT typeorm_${depth}`;

/** SQLite waits for another process's write lock only if the transaction has read nothing yet. */
const beginSql = ({ starter }: Level): string =>
  starter === 'nestwright' ? 'BEGIN IMMEDIATE' : 'BEGIN TRANSACTION';

function abortedError({ abortedBy: cause }: Level): NestwrightError {
  return new NestwrightError(
    'KIT_TRANSACTION_ABORTED',
    `This transaction was rolled back (${messageOf(cause)}), so nothing of it is stored. Run it again.`,
    { cause },
  );
}

/** The statements and transactions of all the query runners on one SQLite connection. */
export class SqliteConnection {
  private readonly turns = new Turns(() => this.isInTransaction());
  private readonly aborted = new Set<Level>();
  /** Statements that had their turn. TypeORM sends each some moments later. */
  private readonly running = new Set<Promise<unknown>>();

  constructor(private readonly dataSource: DataSource) {}

  /** The innermost level that is open. */
  get top(): Level | undefined {
    return this.turns.levels.at(-1);
  }

  /** The innermost level that this runner has begun and not ended. */
  levelOf(runner: QueryRunner): Level | undefined {
    const isOwn = (level: Level): boolean => level.runner === runner;
    return this.turns.levels.findLast(isOwn) ?? [...this.aborted].findLast(isOwn);
  }

  /** Takes over a transaction that TypeORM has begun by itself. */
  adopt(runner: QueryRunner, depth: number): void {
    const level = { connection: this, runner, caller: undefined };
    for (let n = 0; n < depth; n++)
      this.turns.levels.push({ ...level, starter: 'earlier', state: 'open' });
  }

  /** Sends a statement when it is its turn. */
  async statement<T>(runner: QueryRunner, sql: string, send: () => Promise<T>): Promise<T> {
    const context = callerContext.getStore();
    const place = (): Level | undefined => this.placeOf(runner, context?.level);
    const read = context?.onlyCommitted ? 'committedRead' : 'read';
    let markSent = (): void => undefined;
    const sent = new Promise<void>((resolve) => (markSent = resolve));
    const level = await this.turns.take({ needs: isRead(sql) ? read : 'write', place }, () => {
      this.running.add(sent);
      return place();
    });
    try {
      if (level?.state === 'aborted') throw abortedError(level);
      // The statement ends only after such a subscriber, which may wait for a transaction.
      if (this.dataSource.subscribers.some((one) => one.afterQuery !== undefined))
        void setImmediate().then(markSent);
      return await send();
    } catch (error) {
      // After a full disk, for one, SQLite rolls back by itself. What followed would be committed.
      const hasBegun = this.turns.levels[0]?.state !== 'beginning';
      if (hasBegun && this.isInTransaction() === false) this.abortFrom(0, error);
      throw error;
    } finally {
      this.running.delete(sent);
      markSent();
      if (level) this.turns.noteActivity();
      if (!this.top) this.turns.admit();
    }
  }

  /** Begins a transaction, or a savepoint in the caller's, when it is its turn. */
  async begin(level: Level): Promise<void> {
    const { levels } = this.turns;
    // TypeORM may have been ending that one as it was adopted.
    const { top } = this;
    if (top?.starter === 'earlier' && !top.runner.isTransactionActive) this.leave(top);
    const ownBefore = this.levelOf(level.runner);
    const place = (): Level | undefined =>
      currentLevel(level.caller, this) ?? currentLevel(ownBefore, this);
    const needs = isOurs(level.starter) ? 'ownTransaction' : 'transaction';
    const refusal = await this.turns.take({ needs, place }, () => this.enter(level, place()));
    if (refusal) throw refusal;
    try {
      const depth = levels.indexOf(level);
      await this.control(level, depth === 0 ? beginSql(level) : savepoint(depth));
    } catch (error) {
      this.leave(level);
      throw error;
    }
    if (level.state === 'beginning') level.state = 'open';
  }

  /** If this throws, the level is still there to be rolled back. */
  async commit(level: Level): Promise<void> {
    const depth = await this.turnToEnd(level);
    if (depth < 0) throw abortedError(level);
    try {
      await this.control(level, depth === 0 ? 'COMMIT' : `RELEASE ${savepoint(depth)}`);
    } finally {
      if (level.state === 'ending') level.state = 'open';
    }
    const parent = this.turns.levels[depth - 1];
    if (parent && level.hasOurWrites) parent.hasOurWrites = true;
    this.leave(level);
  }

  /** Leaves the connection ready for the next transaction, whatever fails. */
  async rollBack(level: Level): Promise<void> {
    try {
      const depth = await this.turnToEnd(level);
      if (depth === 0) await this.control(level, 'ROLLBACK');
      if (depth > 0) await this.undoSavepoint(level, depth);
    } catch (error) {
      if (level.state === 'aborted') return;
      await this.control(level, 'ROLLBACK').catch(() => undefined);
      this.abortFrom(0, error);
    } finally {
      this.leave(level);
    }
  }

  /** A statement belongs to the level of the calling code, or else to that of its runner. */
  private placeOf(runner: QueryRunner, caller: Level | undefined): Level | undefined {
    const { levels } = this.turns;
    if (levels.length === 0 && this.aborted.size === 0) return undefined;
    const [called, own] = [currentLevel(caller, this), this.levelOf(runner)];
    if (!called || !own || called.runner === runner) return called ?? own;
    return levels.indexOf(own) > levels.indexOf(called) ? own : called;
  }

  private enter(level: Level, place: Level | undefined): Error | undefined {
    if (place?.state === 'aborted') return abortedError(place);
    const { top } = this;
    level.isGuest =
      top !== undefined && top.starter !== 'earlier' && (top !== place || top.isGuest);
    if (level.isGuest && isOurs(level.starter)) return busyError();
    level.state = 'beginning';
    level.hasOurWrites = level.starter === 'nestwright';
    this.turns.levels.push(level);
    this.turns.noteActivity();
    return undefined;
  }

  private leave(level: Level): void {
    const { levels } = this.turns;
    if (levels.includes(level)) levels.splice(levels.indexOf(level), 1);
    this.aborted.delete(level);
    level.state = 'ended';
    this.turns.admit();
  }

  /** Waits for the savepoints that its code has left running. Gives its depth, or -1 if aborted. */
  private async turnToEnd(level: Level): Promise<number> {
    const { levels } = this.turns;
    const place = (): Level | undefined => (levels.includes(level) ? level : undefined);
    await this.turns.take({ needs: 'end', place }, () => {
      if (place()) level.state = 'ending';
    });
    const depth = levels.indexOf(level);
    if (depth >= 0 && level !== this.top) {
      this.abortFrom(depth + 1, new Error('the transaction around it has ended'));
      await this.undoSavepoint(level, depth + 1);
    }
    return depth;
  }

  private async undoSavepoint(level: Level, depth: number): Promise<void> {
    await this.control(level, `ROLLBACK TO ${savepoint(depth)}`);
    await this.control(level, `RELEASE ${savepoint(depth)}`);
  }

  /** Statements that had their turn before must not land on the other side of this one. */
  private async control(level: Level, sql: string): Promise<void> {
    if (this.running.size > 0) {
      let timer: NodeJS.Timeout | undefined;
      const limit = new Promise((resolve) => (timer = setTimeout(resolve, SUBSCRIBER_LIMIT_MS)));
      await Promise.race([Promise.all(this.running), limit]);
      clearTimeout(timer);
    }
    await callerContext.run({ level }, () => level.runner.query(sql));
  }

  private abortFrom(depth: number, cause: unknown): void {
    for (const level of this.turns.levels.splice(depth)) {
      level.state = 'aborted';
      level.abortedBy = cause;
      this.aborted.add(level);
    }
  }

  /** Only better-sqlite3 tells. */
  private isInTransaction(): boolean | undefined {
    const driver = this.dataSource.driver as { databaseConnection?: { inTransaction?: boolean } };
    return driver.databaseConnection?.inTransaction;
  }
}
