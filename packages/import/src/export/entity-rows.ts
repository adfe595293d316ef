import { isWriteOnly, writeOnlyColumns } from '@nestwright/kit/internal';
import { primaryManager, snapshotPages } from '@nestwright/kit/internal/database';
import type { DataSource, EntityMetadata } from 'typeorm';
import { kindOfDataSource } from '../load/entity/entity-database';
import { ALIAS, exportedColumn, type ExportedColumn } from './exported-column';
import type { ExportOptions } from './export.types';

const PAGE_ROWS = 2000;

/** An entity's rows, in the order of its key. */
export class EntityRows {
  readonly fields: string[];
  readonly columns: ExportedColumn[];
  /** The SQL of the columns to sort by. */
  private readonly order: string[];

  constructor(
    private readonly dataSource: DataSource,
    private readonly metadata: EntityMetadata,
  ) {
    const kind = kindOfDataSource(dataSource);
    const read = (column: EntityMetadata['columns'][number]): ExportedColumn =>
      exportedColumn(column, dataSource.driver, kind);
    // A column that queries leave out, such as a password's hash, stays out.
    this.columns = metadata.columns
      .filter(
        (column) => column.isSelect && !column.isVirtualProperty && !writeOnlyColumns.has(column),
      )
      .filter(
        (column) =>
          !isWriteOnly(column.embeddedMetadata?.type ?? metadata.target, column.propertyName),
      )
      .map(read);
    // A view has no key, so it comes in the order of all its columns.
    const key = metadata.primaryColumns.map(read);
    this.order = (key.length > 0 ? key : this.columns).map(({ name }) => name);
    this.fields = this.columns.map(({ field }) => field);
  }

  /** Hands the rows of one snapshot to `take`, a page at a time, and gives their number. */
  async read(
    { limit, onProgress }: ExportOptions,
    take: (rows: unknown[][]) => Promise<void>,
  ): Promise<number> {
    // TypeORM 0.3 takes a limit of 0 for none.
    if (limit === 0) return 0;
    const { columns } = this;
    const query = primaryManager(this.dataSource).createQueryBuilder(this.metadata.target, ALIAS);
    const counted =
      onProgress && (await query.clone().select('count(*)', 'n').getRawOne<{ n: unknown }>());
    const total = Math.min(Number(counted?.n ?? 0), limit ?? Infinity);
    query.select([]).limit(limit);
    columns.forEach(({ select }, n) => query.addSelect(select, `c${n}`));
    for (const name of this.order) query.addOrderBy(name);

    let count = 0;
    for await (const page of snapshotPages(query, { pageRows: PAGE_ROWS, inUtc: true })) {
      await take(page.map((raw) => columns.map((column, n) => column.value(raw[`c${n}`]))));
      count += page.length;
      onProgress?.(count, Math.max(total, count));
    }
    return count;
  }
}
