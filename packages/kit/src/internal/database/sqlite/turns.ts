import { Logger } from '@nestjs/common';
import { NestwrightError } from '../../../errors/nestwright.error';
import { isOurs, type Level } from './level';

/** Something that needs the connection. */
export interface TurnRequest {
  /**
   * `write` is any statement that may write. `transaction` is the app's, `ownTransaction` is one
   * that Nestwright answers for, and `end` is a commit or a rollback.
   */
  needs: 'read' | 'committedRead' | 'write' | 'transaction' | 'ownTransaction' | 'end';
  /** The open level that it is part of. It is asked again after each wait. */
  place(): Level | undefined;
}

interface Waiter extends TurnRequest {
  /** For how long the connection's holder has sent nothing while this has waited. */
  idleMs: number;
  go(): void;
  fail(error: Error): void;
}

/** Time is counted in ticks, so that a blocked event loop does not make the holder look idle. */
const TICK_MS = 100;
/** Tests often wrap all their requests in one `startTransaction()`, so its patience is short. */
const PATIENCE_WITH_START_TRANSACTION_MS = 1000;
const PATIENCE_MS = 5000;
const GIVE_UP_MS = 30_000;

const patienceWith = ({ starter }: Level): number =>
  starter === 'startTransaction' ? PATIENCE_WITH_START_TRANSACTION_MS : PATIENCE_MS;

const admitsTheApp = (level: Level): boolean => level.isShared ?? level.starter === 'earlier';

export const busyError = (): NestwrightError =>
  new NestwrightError(
    'KIT_SQLITE_BUSY',
    "Another transaction holds SQLite's one connection and does not go on, so this was not " +
      'done. End each transaction soon, and in one do not await work that began outside it. ' +
      'If this call belongs to that transaction, begin it with dataSource.transaction().',
  );

/**
 * Decides who may use SQLite's one connection. A transaction has it to itself, together with the
 * code that it calls. If it goes idle, it may be waiting for one of those who wait for it. The
 * app's own work then enters it, as it would without Nestwright, and ours fails.
 */
export class Turns {
  /** The open transaction, and then its savepoints. */
  readonly levels: Level[] = [];
  private waiters: Waiter[] = [];
  private timer?: NodeJS.Timeout;
  private hasWarned = false;

  /** `isInTransaction` asks the driver, which also knows of a `BEGIN` sent as plain SQL. */
  constructor(private readonly isInTransaction: () => boolean | undefined) {}

  /** Calls `onTurn` in the very moment that the request may go, so that nothing comes between. */
  take<T>(request: TurnRequest, onTurn: () => T): Promise<T> {
    if (this.mayGo(request, 0)) return Promise.resolve(onTurn());
    return new Promise((resolve, fail) => {
      this.waiters.push({ ...request, idleMs: 0, go: () => resolve(onTurn()), fail });
      this.timer ??= setInterval(() => this.tick(), TICK_MS);
    });
  }

  /** The holder has shown that it is at work. */
  noteActivity(): void {
    for (const waiter of this.waiters) waiter.idleMs = 0;
  }

  /** Lets those go, in the order in which they came, who now may. */
  admit(): void {
    if (this.waiters.length === 0) return;
    this.waiters = this.waiters.filter((waiter) => !this.settle(waiter));
    if (this.waiters.length > 0) return;
    clearInterval(this.timer);
    this.timer = undefined;
  }

  private settle(waiter: Waiter): boolean {
    if (this.mayGo(waiter, waiter.idleMs)) waiter.go();
    else if (waiter.idleMs >= GIVE_UP_MS) waiter.fail(busyError());
    else return false;
    return true;
  }

  private mayGo(request: TurnRequest, idleMs: number): boolean {
    const { levels } = this;
    if (levels.length === 0) return request.needs !== 'ownTransaction' || !this.isInTransaction();
    const place = request.place();
    if (place?.state === 'aborted') return true;
    const others = levels.slice(place ? levels.indexOf(place) + 1 : 0);
    const isEnding = levels.at(-1)?.state === 'ending';

    switch (request.needs) {
      case 'read':
        return idleMs >= PATIENCE_MS || others.every(({ starter }) => starter !== 'nestwright');
      case 'committedRead':
        return others.every(({ hasOurWrites }) => !hasOurWrites);
      case 'write':
        return others.every(admitsTheApp) || this.share(others, idleMs);
      case 'transaction':
        return !isEnding && (others.every(admitsTheApp) || this.share(others, idleMs));
      case 'ownTransaction':
        if (isEnding) return false;
        // Nothing tells whether the caller is part of an `earlier` one, except that it goes idle.
        return others.every(
          (level) => level.starter === 'earlier' && (level.isShared || this.share([level], idleMs)),
        );
      case 'end':
        return !place || others.length === 0 || idleMs >= GIVE_UP_MS;
    }
  }

  private share(levels: readonly Level[], idleMs: number): boolean {
    if (levels.some((level) => isOurs(level.starter) || idleMs < patienceWith(level))) return false;
    for (const level of levels) level.isShared = true;
    if (!this.hasWarned) {
      new Logger('SQLite').warn(
        "KIT_SQLITE_SHARED: A transaction of the app sits idle on SQLite's one connection, so the " +
          "app's other writes now run inside it, and a rollback would undo them too. Keep slow " +
          'work out of transactions.',
      );
    }
    this.hasWarned = true;
    return true;
  }

  private tick(): void {
    for (const waiter of this.waiters) waiter.idleMs += TICK_MS;
    this.admit();
  }
}
