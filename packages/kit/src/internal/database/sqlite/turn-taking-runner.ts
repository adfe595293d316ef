import type { DataSource, QueryRunner } from 'typeorm';
import { typeOrm } from '../../../persistence/typeorm-peers';
import type { SqliteConnection } from './connection';
import { continuingIn } from './continuing-in';
import { callerContext, currentLevel, type Level } from './level';

export type RunnerClass = new (driver: DataSource['driver']) => QueryRunner;

/** Extends TypeORM's runner for SQLite, so that its statements and transactions wait their turn. */
export function turnTakingRunner(Base: RunnerClass, connection: SqliteConnection): RunnerClass {
  const haveStarted = new WeakSet<QueryRunner>();

  function levelToEnd(runner: QueryRunner): Level {
    const called = callerContext.getStore()?.level;
    const isOwn = called?.runner === runner;
    let level = connection.levelOf(runner);
    // A callback's level is ended once, and only if it began. The one around it must stay.
    if (isOwn && called.starter !== 'startTransaction') {
      level = currentLevel(called, connection) === called ? called : undefined;
    } else if (isOwn && currentLevel(called, connection) === called) {
      level = called;
    } else if (!haveStarted.has(runner) && connection.top?.starter === 'startTransaction') {
      // With TypeORM's one runner, an app may end a transaction through `createQueryRunner()`.
      level ??= connection.top;
    }
    if (level) return level;
    throw new (typeOrm().TransactionNotStartedError)();
  }

  function noteState({ runner }: Level): void {
    Object.assign(runner, { isTransactionActive: connection.levelOf(runner) !== undefined });
  }

  async function begin(level: Level): Promise<void> {
    const { broadcaster } = level.runner;
    await broadcaster.broadcast('BeforeTransactionStart');
    await connection.begin(level);
    noteState(level);
    await broadcaster.broadcast('AfterTransactionStart');
  }

  return class TurnTakingRunner extends Base {
    override query(sql: string, ...rest: unknown[]): Promise<never> {
      const send = super.query.bind(this) as (...args: unknown[]) => Promise<never>;
      return connection.statement(this, sql, () => send(sql, ...rest));
    }

    override startTransaction(): Promise<void> {
      const context = callerContext.getStore();
      const level: Level = {
        connection,
        runner: this,
        starter: context?.starter ?? 'startTransaction',
        caller: currentLevel(context?.level),
        state: 'waiting',
      };
      haveStarted.add(this);
      const inside = { level, onlyCommitted: context?.onlyCommitted };
      if (!context?.starter) return continuingIn(inside, () => begin(level));
      // `startingAs()` keeps it from reaching anything but the call of `transaction()`.
      callerContext.enterWith(inside);
      return begin(level);
    }

    override async commitTransaction(): Promise<void> {
      const level = levelToEnd(this);
      await this.broadcaster.broadcast('BeforeTransactionCommit');
      await connection.commit(level);
      noteState(level);
      await this.broadcaster.broadcast('AfterTransactionCommit');
    }

    override async rollbackTransaction(): Promise<void> {
      const level = levelToEnd(this);
      try {
        await this.broadcaster.broadcast('BeforeTransactionRollback');
      } finally {
        await connection.rollBack(level);
        noteState(level);
      }
      await this.broadcaster.broadcast('AfterTransactionRollback');
    }

    /** sql.js saves its file on release, which would end an open transaction. */
    override release(): Promise<void> {
      return connection.top && 'flush' in this ? Promise.resolve() : super.release();
    }
  };
}
