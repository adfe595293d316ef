import { AsyncLocalStorage } from 'node:async_hooks';
import type { QueryRunner } from 'typeorm';

/**
 * What began a transaction. The first two are the app's use of TypeORM, where `save()` counts as
 * `startTransaction`. `earlier` was open before the connection was guarded.
 */
export type Starter =
  'startTransaction' | 'transaction' | 'earlier' | 'runInTransaction' | 'nestwright';

/** A transaction on SQLite's one connection, or a savepoint in one. */
export interface Level {
  /** Stands for the connection, as an app may have several data sources. */
  readonly connection: object;
  readonly runner: QueryRunner;
  readonly starter: Starter;
  /** The level whose code began this one, on any connection. */
  readonly caller: Level | undefined;
  /** `aborted` is rolled back already, but its owner has not ended it yet. */
  state: 'waiting' | 'beginning' | 'open' | 'ending' | 'aborted' | 'ended';
  abortedBy?: unknown;
  /** Whether it holds writes of Nestwright's that are not committed yet. */
  hasOurWrites?: boolean;
  /** Whether the app's unrelated work may enter it, as it can without Nestwright. */
  isShared?: boolean;
  /** Whether it lies within an unrelated transaction, and so depends on that one's commit. */
  isGuest?: boolean;
}

/** What the running code is part of. */
export interface CallerContext {
  level?: Level;
  /** Set between a call such as `transaction()` and the level that it begins. */
  starter?: Starter;
  /** Whether reads must not see what Nestwright has written in someone's open transaction. */
  onlyCommitted?: boolean;
}

export const callerContext = new AsyncLocalStorage<CallerContext>();

export const isOurs = (starter: Starter): boolean =>
  starter === 'nestwright' || starter === 'runInTransaction';

const isCurrent = ({ state }: Level): boolean => state !== 'waiting' && state !== 'ended';

/** The first of a level and its callers that has begun and not ended, on `connection` if given. */
export function currentLevel(from: Level | undefined, connection?: object): Level | undefined {
  for (let level = from; level; level = level.caller) {
    if (isCurrent(level) && level.connection === (connection ?? level.connection)) return level;
  }
  return undefined;
}

/** Runs `work`, which begins a transaction. What the caller does meanwhile stays outside of it. */
export function startingAs<T>(starter: Starter, work: () => T): T {
  const context = callerContext.getStore();
  return callerContext.run(
    { ...context, level: currentLevel(context?.level), starter: context?.starter ?? starter },
    work,
  );
}

/**
 * Identifies the transaction on SQLite that the caller is in, if any. Work that began outside it
 * may be waiting for its end, so the caller must not wait for such work.
 */
export function currentSqliteTransaction(): object | undefined {
  return currentLevel(callerContext.getStore()?.level);
}

/** Makes the reads of `work` wait on SQLite for Nestwright's writes in an app's open transaction. */
export function readingCommitted<T>(work: () => T): T {
  return callerContext.run({ ...callerContext.getStore(), onlyCommitted: true }, work);
}
