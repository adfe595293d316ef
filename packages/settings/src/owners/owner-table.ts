import { primaryManager } from '@nestwright/kit/internal/database';
import type { EntityMetadata } from 'typeorm';
import { ownerKindOf } from '../layers/scopes';
import { inBatches } from '../stores/batches';

type Column = EntityMetadata['columns'][number];

const IDS_AT_ONCE = 10_000;
const COMMENT = /^\/\*.*?\*\/ /s;

/** The table of an entity that owns settings. Ids are as the driver gives them. */
export class OwnerTable {
  private readonly name: string;
  private readonly select: string;

  private constructor(
    private readonly metadata: EntityMetadata,
    private readonly kind: string,
    private readonly column: Column,
  ) {
    const { driver } = metadata.connection;
    this.name = metadata.tablePath
      .split('.')
      .map((part) => part && driver.escape(part))
      .join('.');
    this.select = `SELECT ${driver.escape(column.databaseName)} AS id FROM ${this.name}`;
  }

  /** Undefined for an entity that is no owner, or whose `id` is no column. */
  static of(metadata: EntityMetadata): OwnerTable | undefined {
    const kind = ownerKindOf(metadata.target);
    const column = kind && metadata.findColumnWithPropertyName(kind.id);
    return kind && column && new OwnerTable(metadata, kind.name, column);
  }

  /** The query for the ids that a statement would delete, if it is a plain DELETE on this table. */
  selectionOf(sql: string): string | undefined {
    const [statement, start] = [sql.replace(COMMENT, ''), `DELETE FROM ${this.name}`];
    if (!statement.startsWith(start) || statement.includes(';')) return undefined;
    const condition = statement.slice(start.length).replace(/ RETURNING [^']*$/, '');
    return /^( WHERE |$)/.test(condition) ? this.select + condition : undefined;
  }

  /** The scopes of those ids that have no row. One may have escaped a DELETE, or been put back. */
  async scopesGone(ids: readonly unknown[]): Promise<string[]> {
    const { connection: dataSource } = this.metadata;
    const { driver } = dataSource;
    const scopeOf = (id: unknown): string =>
      `${this.kind}:${driver.prepareHydratedValue(id, this.column)}`;
    const gone = new Set(ids.map(scopeOf));
    for (const some of inBatches(ids, IDS_AT_ONCE)) {
      const marks = some.map((_, index) => driver.createParameter('id', index)).join();
      const sql = `${this.select} WHERE ${driver.escape(this.column.databaseName)} IN (${marks})`;
      const rows = await primaryManager(dataSource).query<{ id: unknown }[]>(sql, some);
      for (const { id } of rows) gone.delete(scopeOf(id));
    }
    return [...gone];
  }
}
