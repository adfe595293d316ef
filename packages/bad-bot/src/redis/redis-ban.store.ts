import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import {
  parseDuration,
  type AddOptions,
  type ListChanges,
  type ListRecord,
  type ListStore,
  type TtlOptions,
} from '@nestwright/key-value/core';
import { messageOf, NestwrightError, requirePeer } from '@nestwright/kit';
import type { Redis, RedisOptions } from 'ioredis';
import { ADD, CHANGES, INCREMENT, REMOVE } from './scripts';

/** What `RedisBanStore` takes. */
export interface RedisBanStoreOptions {
  /** A `redis://` URL, or the options of ioredis. */
  connection: string | RedisOptions;
  /** The start of its keys. Apps with the same prefix share their bans. Default `nw:bad-bot`. */
  prefix?: string;
}

// The caller tries again by itself, so nothing should queue up while Redis is away.
const CLIENT: RedisOptions = {
  enableOfflineQueue: false,
  maxRetriesPerRequest: 0,
  commandTimeout: 30_000,
  retryStrategy: () => 250,
};
const FIRST_CONNECTION_MS = 2000;
// Lua passes at most 8000 arguments to a call, and a value takes two.
const BATCH = 3000;

/** Values travel as lines of UTF-8. One that cannot is stored as JSON behind this mark. */
const ESCAPED = '\0';

function packValue(value: string): string {
  const needsEscape = /^$|^\0|[\n\p{Cs}]/u.test(value);
  return needsEscape ? ESCAPED + JSON.stringify(value) : value;
}

function unpackValue(stored: string): string {
  return stored.startsWith(`${ESCAPED}"`) ? (JSON.parse(stored.slice(1)) as string) : stored;
}

function recordsOf(packed: string, values: string[]): ListRecord[] {
  const [end, addedAt, note] = JSON.parse(packed) as [number, number, string | null];
  return values.map((value) => ({ value, note, addedAt, expiresAt: end || null }));
}

/** Shares bans, strikes and, in an app without `KeyValueModule`, probe paths through Redis. */
export class RedisBanStore implements ListStore {
  private readonly Client: typeof Redis;
  private readonly prefix: string;
  private opened?: { client: Redis; tried: Promise<unknown> };
  private lastError?: unknown;

  constructor(private readonly options: RedisBanStoreOptions) {
    this.Client = requirePeer<typeof import('ioredis')>(
      'ioredis',
      'RedisBanStore',
      __filename,
    ).Redis;
    this.prefix = `${options.prefix ?? 'nw:bad-bot'}:v1`;
    if (!options.connection)
      throw new NestwrightError(
        'BOT_STORE_MISSING',
        'RedisBanStore needs a connection, such as a redis:// URL.',
      );
  }

  async addMany(
    list: string,
    values: readonly string[],
    { ttl, note }: AddOptions = {},
  ): Promise<number> {
    const now = Date.now();
    const record = JSON.stringify([ttl ? now + parseDuration(ttl) : 0, now, note ?? null]);
    const distinct = [...new Set(values)].map(packValue);
    const transaction = (await this.client()).multi();
    for (let at = 0; at < distinct.length; at += BATCH) {
      const lines = distinct.slice(at, at + BATCH).join('\n');
      transaction.eval(ADD, 4, ...this.keys(list), randomUUID(), now, record, lines);
    }
    let added = 0;
    for (const [error, count] of (await transaction.exec()) ?? []) {
      if (error) throw error;
      added += count as number;
    }
    return added;
  }

  async remove(list: string, value: string): Promise<boolean> {
    const client = await this.client();
    return (
      (await client.eval(
        REMOVE,
        4,
        ...this.keys(list),
        randomUUID(),
        Date.now(),
        packValue(value),
      )) === 1
    );
  }

  async changes(list: string, from: string = ':0'): Promise<ListChanges> {
    const client = await this.client();
    const keys = this.keys(list);
    const answer = await client.eval(CHANGES, 4, ...keys, Date.now(), ...from.split(':'));
    const [cursor, log] = answer as [string, string[]?];
    if (!log) {
      // Read after the cursor, so a change can come twice but is never missed.
      const all = Object.entries(await client.hgetall(keys[0]));
      const entries = all.flatMap(([value, packed]) => recordsOf(packed, [unpackValue(value)]));
      return { cursor, complete: true, entries, removed: [] };
    }
    const entries = new Map<string, ListRecord>();
    const removed: string[] = [];
    for (const [packed, ...lines] of log.map((change) => change.split('\n'))) {
      const values = lines.map(unpackValue);
      if (packed) for (const one of recordsOf(packed, values)) entries.set(one.value, one);
      else {
        for (const value of values) entries.delete(value);
        removed.push(...values);
      }
    }
    return { cursor, complete: false, entries: [...entries.values()], removed };
  }

  async increment(key: string, by: number = 1, { ttl }: TtlOptions = {}): Promise<number> {
    const client = await this.client();
    const ms = ttl ? parseDuration(ttl) : 0;
    return (await client.eval(INCREMENT, 1, `${this.prefix}:count:${key}`, by, ms)) as number;
  }

  async delete(key: string): Promise<boolean> {
    return (await (await this.client()).del(`${this.prefix}:count:${key}`)) > 0;
  }

  close(): void {
    this.opened?.client.disconnect();
    this.opened = undefined;
  }

  private keys(list: string): [string, ...string[]] {
    const start = `${this.prefix}:${list}`;
    return [start, `${start}:expiry`, `${start}:state`, `${start}:log`];
  }

  private async client(): Promise<Redis> {
    const { client, tried } = (this.opened ??= this.open());
    await tried;
    if (client.status === 'ready') return client;
    const cause = this.lastError ?? 'no connection';
    throw new NestwrightError(
      'BOT_REDIS_UNREACHABLE',
      `Redis cannot be reached: ${messageOf(cause)}. Check the connection of RedisBanStore.`,
      { cause },
    );
  }

  private open(): { client: Redis; tried: Promise<unknown> } {
    const { connection } = this.options;
    const client =
      typeof connection === 'string'
        ? new this.Client(connection, CLIENT)
        : new this.Client({ ...CLIENT, ...connection });
    client.on('error', (error) => (this.lastError = error));
    client.on('ready', () => (this.lastError = undefined));
    const ready = once(client, 'ready', { signal: AbortSignal.timeout(FIRST_CONNECTION_MS) });
    return { client, tried: ready.catch(() => undefined) };
  }
}
