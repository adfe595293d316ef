import { createHash } from 'node:crypto';
import { isIPv6 } from 'node:net';
import { Injectable } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import { LoginOptions } from '../login.options';

const MAX_KEYS = 10_000;
/** An office shares an address, and a stranger should not easily lock a name's owner out. */
const SHARED_LIMIT_FACTOR = 10;

interface Tally {
  count: number;
  endsAt: number;
}

export interface Attempt {
  address: string;
  username: string;
}

/** An IPv6 subscriber has a whole /64. */
function networkOf(address: string): string {
  if (!isIPv6(address) || address.includes('.')) return address;
  const [head = [], tail = []] = address.split('::').map((part) => part.match(/[^:]+/g) ?? []);
  const zeros = Array<string>(8 - head.length - tail.length).fill('0');
  return [...head, ...zeros, ...tail]
    .slice(0, 4)
    .map((group) => Number.parseInt(group, 16))
    .join(':');
}

/** A database may ignore case and accents, so that many spellings reach one user. */
const foldName = (name: string): string =>
  name
    .normalize('NFKD')
    .replace(/[\p{M}\p{C}]/gu, '')
    .toUpperCase();

const digest = (text: string): string => createHash('sha256').update(text).digest('base64');

/** Counts attempts under one kind of key, for the keys that were seen last. */
class Counter {
  private readonly tallies = new LRUCache<string, Tally>({ max: MAX_KEYS });

  constructor(
    readonly limit: number,
    private readonly keyOf: (attempt: Attempt) => string,
  ) {}

  current(attempt: Attempt): Tally | undefined {
    const tally = this.tallies.get(digest(this.keyOf(attempt)));
    return tally && tally.count > 0 && tally.endsAt > Date.now() ? tally : undefined;
  }

  add(attempt: Attempt, endsAt: number): void {
    const tally = this.current(attempt) ?? { count: 0, endsAt };
    tally.count += 1;
    this.tallies.set(digest(this.keyOf(attempt)), tally);
  }

  subtract(attempt: Attempt, count: number): void {
    const tally = this.current(attempt);
    if (tally) tally.count -= count;
  }
}

/** Limits failed logins by name and address together, and by each alone. */
@Injectable()
export class LoginThrottle {
  private readonly byBoth: Counter;
  private readonly counters: Counter[];

  constructor(private readonly options: LoginOptions) {
    const { maxAttempts } = options;
    const address = (attempt: Attempt): string => networkOf(attempt.address);
    const name = (attempt: Attempt): string => foldName(attempt.username);
    this.byBoth = new Counter(maxAttempts, (attempt) => `${address(attempt)} ${name(attempt)}`);
    this.counters = [
      this.byBoth,
      new Counter(maxAttempts * SHARED_LIMIT_FACTOR, address),
      new Counter(maxAttempts * SHARED_LIMIT_FACTOR, name),
    ];
  }

  /**
   * Gives the seconds to wait, or 0 and counts a failure. That comes before the password is checked,
   * so that parallel attempts count too.
   */
  begin(attempt: Attempt): number {
    const waits = this.counters.map((counter) => {
      const tally = counter.current(attempt);
      return tally && tally.count >= counter.limit ? tally.endsAt - Date.now() : 0;
    });
    const wait = Math.max(...waits);
    if (wait > 0) return Math.ceil(wait / 1000);
    const endsAt = Date.now() + this.options.attemptWindowSeconds * 1000;
    for (const counter of this.counters) counter.add(attempt, endsAt);
    return 0;
  }

  /** Forgets the failures for this name from this address. Those for other names still count. */
  succeed(attempt: Attempt): void {
    for (const counter of this.counters) counter.subtract(attempt, 1);
    this.byBoth.subtract(attempt, Infinity);
  }
}
