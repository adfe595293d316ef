import { setImmediate } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import type { TypedList } from '../types/typed-list';
import { Database, marks, type Query } from './database';
import {
  FORMAT_VERSION,
  hashOf,
  lookupOf,
  packName,
  packText,
  searchText,
  unpackName,
} from './encoding';
import { EntryReader, isLive, REMOVED, type StoredEntry } from './entry.reader';

interface NewEntry {
  value: string;
  lookup: string;
  spelling: string;
  search: string | null;
}

/** The columns that all rows of one call share, in the order of `SHARED`. */
type Shared = [string, string | null, number, number | null, number, number];

const SHARED = 'list, note, added_at, expires_at, revision, format_version';
const BATCH_ROWS = 4000;
// Far below the smallest packet limit of MySQL, even if each character takes an escape.
const BATCH_CHARACTERS = 200_000;

function* batchesOf(list: TypedList, values: string[]): Generator<Map<string, NewEntry>> {
  let batch = new Map<string, NewEntry>();
  let size = 0;
  const seen = new Set<string>();
  for (const value of values) {
    const identity = list.identity(value);
    if (seen.size === seen.add(identity).size) continue;
    const search = searchText(value);
    const lookup = lookupOf(search);
    const spelling = list.caseSensitive ? hashOf(value) : '';
    batch.set(identity, { value, lookup, spelling, search: lookup === search ? null : search });
    if ((size += value.length) < BATCH_CHARACTERS && batch.size < BATCH_ROWS) continue;
    yield batch;
    [batch, size] = [new Map<string, NewEntry>(), 0];
  }
  if (batch.size > 0) yield batch;
}

/** Changes lists. Writers of a list take turns on its row, so its revisions commit in order. */
@Injectable()
export class EntryWriter {
  constructor(
    private readonly db: Database,
    private readonly reader: EntryReader,
  ) {}

  add(list: TypedList, values: string[], ttl: number | null, note: string | null): Promise<number> {
    return this.inTurn(list.name, async (query, revision) => {
      const now = Date.now();
      const expiresAt = ttl && now + ttl;
      const [name, packedNote] = [packName(list.name), note && packText(note)];
      const shared: Shared = [name, packedNote, now, expiresAt, revision, FORMAT_VERSION];
      const isEmpty = values.length > BATCH_ROWS && !(await this.reader.hasRows(query, list.name));
      let added = 0;
      for (const batch of batchesOf(list, values)) {
        if (!isEmpty) await this.reconcile(query, list, batch, shared);
        await this.insert(query, shared, [...batch.values()]);
        added += batch.size;
        // SQLite's driver is synchronous, so a long list would keep all other requests waiting.
        if (values.length > BATCH_ROWS) await setImmediate();
      }
      return added;
    });
  }

  /** Removes the first of the spellings that is there. */
  remove(list: TypedList, spellings: string[]): Promise<boolean> {
    return this.inTurn(list.name, async (query, revision) => {
      const found = await this.reader.like(list.name, spellings, query);
      const entries = spellings
        .map((one) => found.filter(({ value }) => list.identity(value) === list.identity(one)))
        .find(({ length }) => length > 0);
      await this.change(
        query,
        `UPDATE ${this.db.entries} SET expires_at = ${REMOVED}, revision = ?, note = NULL`,
        [revision],
        packName(list.name),
        entries ?? [],
      );
      return entries !== undefined;
    });
  }

  /** Deletes the rows of expired and removed entries. */
  async purge(): Promise<void> {
    const { entries, lists } = this.db;
    const now = Date.now();
    const due = await this.db.query<{ list: string }>(
      `SELECT DISTINCT list FROM ${entries} WHERE expires_at <= ?`,
      [now],
    );
    for (const { list } of due) {
      await this.inTurn(unpackName(list), async (query) => {
        const [last] = await query<{ revision: string | number | null }>(
          `SELECT MAX(revision) AS revision FROM ${entries} WHERE list = ? AND expires_at = ${REMOVED}`,
          [list],
        );
        if (last?.revision)
          await query(`UPDATE ${lists} SET purged = ? WHERE name = ?`, [last.revision, list]);
        await query(`DELETE FROM ${entries} WHERE list = ? AND expires_at <= ?`, [list, now]);
      });
    }
  }

  private inTurn<T>(
    list: string,
    work: (query: Query, revision: number) => Promise<T>,
  ): Promise<T> {
    const { db } = this;
    return db.transaction(async (query) => {
      const bump = db.orUpdate('name', `revision = ${db.lists}.revision + 1`);
      await query(`INSERT INTO ${db.lists} (name, revision, purged) VALUES (?, 1, 0) ${bump}`, [
        packName(list),
      ]);
      return work(query, (await this.reader.state(query, list)).revision);
    });
  }

  /** Extends the entries that are there and takes them out of the batch. Deletes dead rows in its way. */
  private async reconcile(
    query: Query,
    list: TypedList,
    batch: Map<string, NewEntry>,
    [name, packedNote, now, expiresAt, revision]: Shared,
  ): Promise<void> {
    const lookups = [...batch.values()].map(({ lookup }) => lookup);
    const found = await this.reader.at(list.name, lookups, query);
    if (found.length === 0) return;
    const extended: StoredEntry[] = [];
    for (const entry of found.filter((one) => isLive(one, now))) {
      if (!batch.delete(list.identity(entry.value))) continue;
      if ((entry.expiresAt ?? Infinity) < (expiresAt ?? Infinity)) extended.push(entry);
    }
    const taken = new Set([...batch.values()].map((one) => `${one.lookup} ${one.spelling}`));
    const dead = found.filter((one) => taken.has(`${one.lookup} ${one.spelling}`));
    await this.change(query, `DELETE FROM ${this.db.entries}`, [], name, dead);
    await this.change(
      query,
      `UPDATE ${this.db.entries} SET expires_at = ?, revision = ?, note = COALESCE(?, note)`,
      [expiresAt, revision, packedNote],
      name,
      extended,
    );
  }

  private async change(
    query: Query,
    statement: string,
    parameters: unknown[],
    name: string,
    entries: StoredEntry[],
  ): Promise<void> {
    if (entries.length === 0) return;
    // As an expression, or the planner would try every pair of lookup and spelling on the index.
    const spelling = 'LOWER(spelling)';
    // A spelling is empty or a hash, which belongs to one lookup only.
    for (const hasSpelling of [false, true]) {
      const some = entries.filter((one) => (one.spelling !== '') === hasSpelling);
      if (some.length === 0) continue;
      const spellings = [...new Set(some.map((one) => one.spelling))];
      await query(
        `${statement} WHERE list = ? AND lookup IN (${marks(some.length)}) AND ${spelling} IN (${marks(spellings.length)})`,
        [...parameters, name, ...some.map(({ lookup }) => lookup), ...spellings],
      );
    }
  }

  private async insert(query: Query, shared: Shared, entries: NewEntry[]): Promise<void> {
    if (entries.length === 0) return;
    const start = `INSERT INTO ${this.db.entries} (${SHARED}, lookup, spelling, value, search)`;
    const rows = (): unknown[][] =>
      entries.map((one) => [one.lookup, one.spelling, packText(one.value), one.search]);
    if (this.db.dialect === 'mysql') {
      await query(`${start} VALUES ?`, [rows().map((row) => [...shared, ...row])]);
      return;
    }
    // One JSON parameter spares the database the parsing of thousands. An address or a domain is
    // its own lookup, which spares it the inner arrays too.
    const isPlain = entries.every(
      (one) => one.spelling === '' && one.lookup === packText(one.value),
    );
    const columns = isPlain
      ? "value, '', value, NULL"
      : 'value->>0, value->>1, value->>2, value->>3';
    const source =
      this.db.dialect === 'sqlite' ? 'json_each' : `jsonb_array_elements${isPlain ? '_text' : ''}`;
    await query(`${start} SELECT ${marks(shared.length)}, ${columns} FROM ${source}(?)`, [
      ...shared,
      JSON.stringify(isPlain ? entries.map(({ lookup }) => lookup) : rows()),
    ]);
  }
}
