import { createReadStream } from 'node:fs';
import { createInterface } from 'node:readline';
import type { FieldProfile, Rejection, TableLoadResult } from '@nestwright/import';
import {
  SqliteGridSource,
  type FacetValue,
  type GridCell,
  type GridColumn,
  type ListQuery,
} from '@nestwright/ui';
import { columnOf } from './column-of';
import { numberKey } from './number-key';
import type { ScratchConnection, ScratchDriver } from './scratch-connection';

const MAX_FACETS = 8;

/** A file, once it is in the table `data` of a SQLite database. */
export interface LoadedFile {
  name: string;
  database: string;
  driver: ScratchDriver;
  loaded: TableLoadResult;
}

type Row = Record<string, unknown>;

const quote = (name: string): string => `"${name.replaceAll('"', '""')}"`;

const isLong = ({ type }: { type: string }): boolean => type === 'bigint' || type === 'decimal';

// Long numbers are stored as text, to keep their digits, and instants without the T.
function comparable(sql: string, { type }: FieldProfile): string {
  if (isLong({ type })) return `number_key(CAST(${sql} AS TEXT))`;
  return type === 'datetime' ? `strftime('%Y-%m-%dT%H:%M:%fZ', ${sql})` : sql;
}

/** The query with the long numbers of its filters as keys, which are text. */
function keyed(query: ListQuery): ListQuery {
  const asText = new Map(
    query.filters.map(({ column }) => [column, { ...column, type: 'string' as const }]),
  );
  const filters = query.filters.map((filter) =>
    isLong(filter.column)
      ? {
          ...filter,
          column: asText.get(filter.column) as GridColumn,
          operands: filter.operands.map(({ value }) => ({ value: numberKey(value as string) })),
        }
      : filter,
  );
  return { ...query, filters };
}

/** The rows of a loaded file, for a grid. */
export class Dataset extends SqliteGridSource<Row> {
  private readonly connection: ScratchConnection;
  private readonly fields: Map<string, FieldProfile>;

  constructor(readonly file: LoadedFile) {
    const { profile, columns: stored } = file.loaded;
    const sqlOf = (name: string): string =>
      quote(stored.find(({ field }) => field === name)?.name ?? name);
    const facets = profile.fields
      .filter(
        ({ facetCandidate, type }) =>
          facetCandidate && ['string', 'integer', 'boolean', 'date'].includes(type),
      )
      .slice(0, MAX_FACETS);
    const columns = profile.fields.map((field) => columnOf(field, facets.includes(field)));

    const connection = new file.driver(file.database);
    connection.function('number_key', { deterministic: true }, (text: string | null) =>
      text === null ? null : numberKey(text),
    );
    facets.forEach(({ name }, i) =>
      connection.exec(`CREATE INDEX facet_${i} ON data (${sqlOf(name)})`),
    );
    const select = columns.map(({ name }) => `${sqlOf(name)} AS ${quote(name)}`).join(', ');
    const fields = new Map(profile.fields.map((field) => [field.name, field]));
    const expression = ({ name }: GridColumn): string =>
      comparable(`data.${sqlOf(name)}`, fields.get(name) as FieldProfile);
    super(connection, { select, from: 'data', key: 'data._rowid_', expression }, columns);
    this.connection = connection;
    this.fields = fields;
  }

  override rows(query: ListQuery): Row[] {
    return super.rows(keyed(query));
  }

  override count(query: ListQuery): number {
    return super.count(keyed(query));
  }

  override facet(column: GridColumn, query: ListQuery, limit: number): FacetValue[] {
    return super.facet(column, keyed(query), limit);
  }

  override stream(query: ListQuery): Iterable<Row> {
    return super.stream(keyed(query));
  }

  cell(row: Row, { name }: GridColumn): GridCell {
    const value = row[name];
    const type = value === null ? undefined : this.fields.get(name)?.type;
    if (type === 'datetime') return { value: String(value).replace(/\.0+$/, '') };
    return { value: type === 'boolean' ? Boolean(value) : value };
  }

  toJson(row: Row): object {
    return Object.fromEntries(
      this.columns.map((column) => [column.name, this.cell(row, column).value]),
    );
  }

  async firstRejected(count: number): Promise<Rejection[]> {
    const { rejectedPath } = this.file.loaded;
    const found: Rejection[] = [];
    if (!rejectedPath) return found;
    const input = createReadStream(rejectedPath);
    for await (const line of createInterface({ input })) {
      if (found.push(JSON.parse(line) as Rejection) === count) break;
    }
    input.destroy();
    return found;
  }

  close(): void {
    this.connection.close();
  }
}
