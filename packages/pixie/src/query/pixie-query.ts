import { messageOf } from '@nestwright/kit';
import { sqliteCodeOf } from '@nestwright/kit/internal/database';
import type { Database } from 'better-sqlite3';
import type { PixieDocument, TableSchema } from '../box/box.types';
import type { Catalog } from '../box/catalog';
import { pathSql } from '../box/field-path';
import { readKey, type StoredKey } from '../box/keys';
import { connect, explain } from '../box/open-file';
import { quoteName, searchTable } from '../box/sql';
import { badQuery, checkCount } from './bad-query';
import { fieldSql, filterSql, fragmentSql, hasColumn, matchText, type Sql } from './filter-sql';
import type { FacetCount, FieldPath, PixieFilter, SqlParameters } from './filter.types';
import { tallyValues } from './tally-values';

interface Parts {
  conditions: ((schema: TableSchema) => Sql[])[];
  order: { sql: (schema: TableSchema) => string; direction: string }[];
  match?: string;
  limit?: number;
  offset?: number;
}

type Row = [key: StoredKey, json: string];

/** Some rows of a table. Each step gives a new query, and nothing runs until a result is asked for. */
export class PixieQuery<Document = PixieDocument> implements Iterable<Document> {
  private readonly catalog: Catalog;
  private readonly table: string;
  private readonly parts: Parts;

  /** @internal */
  constructor(catalog: Catalog, table: string, parts: Parts = { conditions: [], order: [] }) {
    this.catalog = catalog;
    this.table = table;
    this.parts = parts;
  }

  /** Narrows it further. SQL sees the key, the indexed fields and `_document` as columns. */
  where(filter: PixieFilter<Document>): PixieQuery<Document>;
  where(sql: string, ...parameters: SqlParameters): PixieQuery<Document>;
  where(
    filter: PixieFilter<Document> | string,
    ...parameters: SqlParameters
  ): PixieQuery<Document> {
    const condition = (schema: TableSchema): Sql[] =>
      typeof filter === 'string' ? [fragmentSql(filter, parameters)] : filterSql(schema, filter);
    return this.with({ conditions: [...this.parts.conditions, condition] });
  }

  /** Keeps the rows that have all the words, the last one as a prefix. Blank text keeps all. */
  search(text: string): PixieQuery<Document> {
    if (this.catalog.get(this.table).search.length === 0)
      throw badQuery(
        `The table ${this.table} has no search fields. Declare them as search: [...].`,
      );
    if (text.trim() === '') return this;
    return this.with({ match: `${this.parts.match ?? ''} ${matchText(text)}` });
  }

  /** A further call orders the rows that tie. Missing values come last. */
  orderBy(field: FieldPath<Document>, direction: 'asc' | 'desc' = 'asc'): PixieQuery<Document> {
    return this.orderBySql((schema) => fieldSql(schema, field), direction);
  }

  /** @internal */
  orderBySql(sql: (schema: TableSchema) => string, direction: string): PixieQuery<Document> {
    if (!/^(asc|desc)$/i.test(direction))
      throw badQuery(`The direction is asc or desc, not "${direction}".`);
    return this.with({ order: [...this.parts.order, { sql, direction }] });
  }

  limit(count: number): PixieQuery<Document> {
    return this.with({ limit: checkCount('limit', count) });
  }

  offset(count: number): PixieQuery<Document> {
    return this.with({ offset: checkCount('offset', count) });
  }

  /** Pages count from 1. */
  page(page: number, size: number): PixieQuery<Document> {
    return this.limit(size).offset((checkCount('page', page, 1) - 1) * size);
  }

  /** Reads the rows at once. Iterate over the query to stream them. */
  all(): Document[] {
    const rows = this.fetch<[string]>((schema) => this.select(schema, '_document'));
    return rows.map(([json]) => JSON.parse(json) as Document);
  }

  first(): Document | undefined {
    return this.limit(Math.min(this.parts.limit ?? 1, 1)).all()[0];
  }

  /** The keys, as text. */
  keys(): string[] {
    const rows = this.fetch<[StoredKey]>((schema) => this.select(schema, quoteName(schema.key)));
    return rows.map(([key]) => readKey(key));
  }

  /** How many rows match, on all pages. */
  count(): number {
    return Number(this.fetch<[bigint]>((schema) => this.matching(schema, 'count(*)'))[0]?.[0]);
  }

  /** A field's commonest values among the rows of all pages. Each item of a list counts. */
  facets(field: FieldPath<Document>, limit: number = Infinity): FacetCount[] {
    if (limit !== Infinity) checkCount('limit', limit);
    const json = `_document -> ${pathSql(field)}`;
    const groups = this.fetch<[string | null, bigint]>((schema) => {
      if (!hasColumn(schema, field))
        return this.matching(schema, `${json}, count(*)`, 'GROUP BY 1');
      // The index does the counting, and one row of each group says what its JSON is.
      const group = `GROUP BY ${quoteName(field)}`;
      const { text, values } = this.matching(schema, 'min(_id) AS _hit, count(*) AS _rank', group);
      const from = `(${text}) CROSS JOIN ${quoteName(this.table)} ON _id = _hit`;
      return { text: `SELECT ${json}, _rank FROM ${from}`, values };
    });
    return tallyValues(groups).slice(0, limit);
  }

  /** Streams keys and documents as they were when it began. The loop may write and await. */
  *entries(): Generator<[key: string, document: Document]> {
    const { db } = this.catalog;
    const build = (schema: TableSchema): Sql =>
      this.select(schema, `${quoteName(schema.key)}, _document`);
    // A cursor would block the box's writes, so a long one gets a connection of its own.
    const inOneGo = db.memory || db.inTransaction || (this.parts.limit ?? Infinity) <= 1000;
    const reader = inOneGo ? undefined : connect(db.name, { readonly: true });
    try {
      for (const [key, json] of reader ? this.run<Row>(reader, build) : this.fetch<Row>(build))
        yield [readKey(key), JSON.parse(json) as Document];
    } finally {
      reader?.close();
    }
  }

  *[Symbol.iterator](): Generator<Document> {
    for (const [, document] of this.entries()) yield document;
  }

  /** SQLite's plan, which shows whether an index is used. */
  explain(): string[] {
    return this.fetch<string[]>((schema) => {
      const { text, values } = this.select(schema, '_document');
      return { text: `EXPLAIN QUERY PLAN ${text}`, values };
    }).map((step) => String(step.at(-1)));
  }

  private with(changes: Partial<Parts>): PixieQuery<Document> {
    return new PixieQuery(this.catalog, this.table, { ...this.parts, ...changes });
  }

  private matching(schema: TableSchema, what: string, rest: string = ''): Sql {
    const { conditions, match } = this.parts;
    const tests = conditions.flatMap((condition) => condition(schema));
    const search = searchTable(this.table);
    const hits = `(SELECT rowid AS _hit, rank AS _rank FROM ${search} WHERE ${search} MATCH ?)`;
    const table = quoteName(this.table);
    const from = match ? `${hits} CROSS JOIN ${table} ON _id = _hit` : table;
    const where = tests.length > 0 ? `WHERE ${tests.map(({ text }) => text).join(' AND ')}` : '';
    return {
      text: `SELECT ${what} FROM ${from} ${where} ${rest}`,
      values: [...(match ? [match] : []), ...tests.flatMap(({ values }) => values)],
    };
  }

  private select(schema: TableSchema, what: string): Sql {
    const { order, match, limit = -1, offset = 0 } = this.parts;
    const sorts = order.map(({ sql, direction }) => `${sql(schema)} ${direction} NULLS LAST`);
    if (match && sorts.length === 0) sorts.push('_rank');
    sorts.push(`_id ${order.at(-1)?.direction ?? ''}`);
    return this.matching(schema, what, `ORDER BY ${sorts.join()} LIMIT ${limit} OFFSET ${offset}`);
  }

  private fetch<T>(build: (schema: TableSchema) => Sql): T[] {
    return [...this.run<T>(this.catalog.db, build)];
  }

  private run<T>(db: Database, build: (schema: TableSchema) => Sql): Iterable<T> {
    const { text, values } = build(this.catalog.get(this.table));
    try {
      const statement = db.prepare<unknown[], T>(text).raw().safeIntegers();
      return db === this.catalog.db ? statement.all(values) : statement.iterate(values);
    } catch (error) {
      if (!['', 'SQLITE_ERROR'].includes(sqliteCodeOf(error))) throw explain(error, db.name);
      const hint = /no such column/.test(messageOf(error))
        ? ` Only the key and indexed fields are columns. For another field, write _document ->> 'name'.`
        : '';
      throw badQuery(`The query on ${this.table} failed: ${messageOf(error)}.${hint}`, error);
    }
  }
}
