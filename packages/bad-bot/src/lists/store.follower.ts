import { Injectable, Logger, type OnModuleDestroy, type OnModuleInit } from '@nestjs/common';
import { HttpAdapterHost } from '@nestjs/core';
import { messageOf } from '@nestwright/kit';
import { withoutQueryLog } from '@nestwright/kit/internal/database';
import { BadBotOptions } from '../bad-bot.options';
import { ShieldLists } from './shield.lists';

const PATIENCE_MS = 5000;
const SWEEP_MS = 60_000;
const REMINDER_MS = 60_000;

/** Rejects if `work` takes too long. A store that hangs is as down as one that refuses. */
export function inTime<T>(work: Promise<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    const late = (): void => reject(new Error(`no answer in ${PATIENCE_MS / 1000} seconds`));
    const timer = setTimeout(late, PATIENCE_MS).unref();
    void work.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}

/** Keeps the lists in memory in step with their stores, and says in the log when it cannot. */
@Injectable()
export class StoreFollower implements OnModuleInit, OnModuleDestroy {
  private readonly logger = new Logger('BadBot');
  private readonly timers: NodeJS.Timeout[] = [];
  /** When the log last said that a list's store is down. */
  private readonly down = new Map<string, number>();
  private readonly running = new Map<string, Promise<void>>();

  constructor(
    private readonly lists: ShieldLists,
    private readonly options: BadBotOptions,
    private readonly host: HttpAdapterHost,
  ) {}

  async onModuleInit(): Promise<void> {
    const { bans, probePaths, userAgents } = this.lists;
    const { pollMs } = this.options;
    const followBans = (): Promise<void> =>
      this.follow('bans', async () => {
        await bans.refresh();
        await bans.save();
      });
    const followRules = (): Promise<void> =>
      this.follow('probe paths', async () => {
        await probePaths.refresh();
        await userAgents.refresh();
      });

    this.every(SWEEP_MS, () => [bans, probePaths, userAgents].forEach((list) => list.sweep()));
    // A command or a worker refuses no requests, so it reads the bans only when it is asked.
    if (!this.host.httpAdapter) return followRules();
    await Promise.all([followBans(), followRules()]);
    if (bans.store) this.every(pollMs, followBans);
    if (probePaths.store) this.every(2 * pollMs, followRules);
  }

  async onModuleDestroy(): Promise<void> {
    for (const timer of this.timers) clearInterval(timer);
    await Promise.all([...this.running.values(), this.saveBans()]);
    this.lists.bans.store?.close?.();
  }

  saveBans(): Promise<void> {
    return inTime(this.lists.bans.save()).catch((error) => this.failed('bans', error));
  }

  failed(what: string, error: unknown): void {
    if (Date.now() - (this.down.get(what) ?? 0) < REMINDER_MS) return;
    this.down.set(what, Date.now());
    this.logger.error(
      `BOT_STORE_DOWN: The store of ${what} failed (${messageOf(error)}). The site stays up on ` +
        'what this process knows, and the store is tried again.',
    );
  }

  private every(ms: number, work: () => unknown): void {
    this.timers.push(setInterval(() => void withoutQueryLog(work), ms).unref());
  }

  private follow(what: string, work: () => Promise<void>): Promise<void> {
    const run =
      this.running.get(what) ??
      inTime(work())
        .then(
          () => {
            if (this.down.delete(what))
              this.logger.warn(`BOT_STORE_BACK: The store of ${what} answers again.`);
          },
          (error) => this.failed(what, error),
        )
        .finally(() => this.running.delete(what));
    this.running.set(what, run);
    return run;
  }
}
