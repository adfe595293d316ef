import { inspect } from 'node:util';
import { NestwrightError } from '@nestwright/kit';
import { sqliteCodeOf } from '@nestwright/kit/internal/database';
import type { Statement } from 'better-sqlite3';
import type { PixieFilter, SqlParameters } from '../query/filter.types';
import { PixieQuery } from '../query/pixie-query';
import type { PixieDocument, PixieKey, TableSchema } from './box.types';
import type { Catalog } from './catalog';
import { encodeDocument } from './encode-document';
import { findKey, readKey, storedKey, type StoredKey } from './keys';
import { explain } from './open-file';
import { isRecord, own } from './records';
import { quoteName } from './sql';
import { transact } from './transact';

interface Prepared {
  schema: TableSchema;
  get: Statement<[StoredKey], string>;
  has: Statement<[StoredKey]>;
  set: Statement<[StoredKey, string]>;
  delete: Statement<[StoredKey]>;
}

/** The documents of one table. Everything is synchronous, except `get` with a callback. */
export class PixieTable<Document = PixieDocument> {
  readonly name: string;
  private readonly catalog: Catalog;
  private readonly computing = new Map<string, Promise<Document>>();
  private prepared: Prepared;

  /** @internal */
  constructor(catalog: Catalog, name: string) {
    this.catalog = catalog;
    this.name = name;
    this.prepared = this.prepare(catalog.get(name));
  }

  /** What the file records about the table. */
  get schema(): Readonly<TableSchema> {
    const schema = this.catalog.get(this.name);
    if (schema !== this.prepared.schema) this.prepared = this.prepare(schema);
    return schema;
  }

  /** The stored value, or `undefined`. */
  get(key: PixieKey): Document | undefined;
  /** Computes and stores a missing value. Callers that come meanwhile wait for the same result. */
  get(key: PixieKey, compute: (key: string) => Document | Promise<Document>): Promise<Document>;
  get(key: PixieKey, compute?: (key: string) => Document | Promise<Document>): unknown {
    if (compute) return this.getOrCompute(key, compute);
    const { schema, get } = this.prepared;
    const stored = findKey(key, schema);
    try {
      const json = stored === undefined ? undefined : get.get(stored);
      return json === undefined ? undefined : (JSON.parse(json) as Document);
    } catch (error) {
      this.recover(error, schema);
      return this.get(key);
    }
  }

  has(key: PixieKey): boolean {
    const { schema, has } = this.prepared;
    const stored = findKey(key, schema);
    try {
      return stored !== undefined && has.get(stored) !== undefined;
    } catch (error) {
      this.recover(error, schema);
      return this.has(key);
    }
  }

  /** Stores a document under its key field, or any JSON value under a key. */
  set(...given: [document: Document] | [key: PixieKey, value: Document]): void {
    const { schema, set } = this.prepared;
    const value = given.length === 1 ? given[0] : given[1];
    const key = given.length === 1 ? this.keyOf(value) : this.checkedKey(given[0], value);
    try {
      set.run(key, encodeDocument(value));
    } catch (error) {
      this.recover(error, schema);
      this.set(...given);
    }
  }

  /** Stores all the documents or none, and gives their number. */
  setMany(documents: Iterable<Document>): number {
    return this.transaction(() => {
      let count = 0;
      for (const document of documents) {
        this.set(document);
        count++;
      }
      return count;
    });
  }

  /** As `setMany`, for pairs of key and value, such as a `Map`. */
  setEntries(entries: Iterable<readonly [PixieKey, Document]>): number {
    return this.transaction(() => {
      let count = 0;
      for (const [key, value] of entries) {
        this.set(key, value);
        count++;
      }
      return count;
    });
  }

  /** Whether there was something to delete. */
  delete(key: PixieKey): boolean {
    const stored = findKey(key, this.schema);
    if (stored === undefined) return false;
    return this.transaction(() => {
      for (const notes of this.prepared.schema.workflow ? ['failures', 'sources'] : []) {
        const sql = `DELETE FROM _pixie_${notes} WHERE name = ? AND key = ?`;
        this.catalog.db.prepare(sql).run(this.name, stored);
      }
      return this.prepared.delete.run(stored).changes > 0;
    });
  }

  count(filter?: PixieFilter<Document>): number {
    return this.where(filter).count();
  }

  /** The rows that match a filter, or an SQL condition with its parameters. With neither, all. */
  where(filter?: PixieFilter<Document>): PixieQuery<Document>;
  where(sql: string, ...parameters: SqlParameters): PixieQuery<Document>;
  where(filter: PixieFilter<Document> | string = {}, ...rest: SqlParameters): PixieQuery<Document> {
    return new PixieQuery<Document>(this.catalog, this.name).where(filter as string, ...rest);
  }

  /** The rows that have all the words in their `search` fields, the best first. */
  search(text: string): PixieQuery<Document> {
    return this.where().search(text);
  }

  /** Keeps all the writes of `work`, to any table of the box, or none if it throws. */
  transaction<T>(work: () => T): T {
    return transact(this.catalog.db, work);
  }

  private async getOrCompute(
    key: PixieKey,
    compute: (key: string) => Document | Promise<Document>,
  ): Promise<Document> {
    const found = this.get(key);
    if (found !== undefined) return found;
    const id = readKey(storedKey(key, this.prepared.schema));
    const store = async (): Promise<Document> => {
      const value = await compute(String(key));
      return this.transaction(() => {
        // What was set in the meantime is newer.
        if (value !== undefined && !this.has(key)) this.set(key, value);
        return this.get(key) as Document;
      });
    };
    const running = this.computing.get(id) ?? store().finally(() => this.computing.delete(id));
    this.computing.set(id, running);
    return running;
  }

  private keyOf(document: unknown): StoredKey {
    const { schema } = this.prepared;
    const key = isRecord(document) ? document[schema.key] : undefined;
    if (key != null) return storedKey(key, schema);
    const message = `A document for ${this.name} needs its ${schema.key}. Add it, or call set(key, value).`;
    throw new NestwrightError('PIXIE_KEY_MISSING', message);
  }

  private checkedKey(key: PixieKey, value: unknown): StoredKey {
    const { schema } = this.prepared;
    const stored = storedKey(key, schema);
    const inner = isRecord(value) ? own(value, schema.key) : undefined;
    if (inner == null || readKey(storedKey(inner, schema)) === readKey(stored)) return stored;
    const message = `The key is ${inspect(key)}, but the document's ${schema.key} is ${inspect(inner)}. Make them agree.`;
    throw new NestwrightError('PIXIE_KEY_INVALID', message);
  }

  /** Returns if it is worth another try, because an import has given the table another key. */
  private recover(error: unknown, used: TableSchema): void {
    if (sqliteCodeOf(error) !== 'SQLITE_ERROR' || this.schema === used)
      throw explain(error, this.catalog.db.name);
  }

  private prepare(schema: TableSchema): Prepared {
    const { db } = this.catalog;
    const [table, key] = [quoteName(this.name), quoteName(schema.key)];
    return {
      schema,
      get: db
        .prepare<[StoredKey], string>(`SELECT _document FROM ${table} WHERE ${key} = ?`)
        .pluck(),
      has: db.prepare(`SELECT 1 FROM ${table} WHERE ${key} = ?`),
      set: db.prepare(`INSERT INTO ${table} (${key}, _document) VALUES (?, ?)
        ON CONFLICT (${key}) DO UPDATE SET _document = excluded._document`),
      delete: db.prepare(`DELETE FROM ${table} WHERE ${key} = ?`),
    };
  }
}
