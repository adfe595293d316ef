import { mayBeRounded } from '@nestwright/kit/internal';
import { exactSql, holdsIntegers } from '@nestwright/kit/internal/database';
import type { EntityMetadata, ObjectLiteral, SelectQueryBuilder } from 'typeorm';
import type { Column } from '../model/admin-field';
import type { EntityModel } from '../model/entity-model';

/*
 * SQLite stores integers of 64 bits, and TypeORM reads them as numbers, which round past 2^53. Our
 * own queries select those as text, as the other databases give them. Its `find` and `save` cannot.
 */

export const INEXACT_KEY =
  'The key of this record is an integer beyond 2^53, which TypeORM rounds, so another record ' +
  'could be taken for it. Store such keys as text.';

/** Whether it is a number that may have lost digits. */
export const isRounded = (column: Column, value: unknown): boolean =>
  holdsIntegers(column) && mayBeRounded(value);

/** The records that a query selects, and the relations that it joins, with all their digits. */
export async function exactRecords(
  model: EntityModel,
  builder: SelectQueryBuilder<ObjectLiteral>,
): Promise<ObjectLiteral[]> {
  if (model.dialect !== 'sqlite') return builder.getMany();
  const { aliases, selects } = builder.expressionMap;
  const selected = new Set(selects.map(({ selection }) => selection));
  const columnsOf = (alias: string, { columns }: EntityMetadata): Column[] =>
    columns.filter(
      (column) =>
        holdsIntegers(column) &&
        !column.isVirtualProperty &&
        selected.has(column.isSelect ? alias : `${alias}.${column.propertyPath}`),
    );

  for (const { name, metadata } of aliases.filter(({ hasMetadata }) => hasMetadata)) {
    for (const column of columnsOf(name, metadata)) {
      const sql = `${builder.escape(name)}.${builder.escape(column.databaseName)}`;
      // Under the name that TypeORM gives the column, because the later of the two is read.
      builder.addSelect(exactSql(model.dialect, column, sql), `${name}_${column.databaseName}`);
    }
  }
  const { entities, raw } = await builder.getRawAndEntities<Record<string, unknown>>();
  // TypeORM turns the text back into a number for a column that is typed by its `number` property.
  const parsed = model.metadata.columns.filter((one) => one.type === Number && !one.transformer);
  for (const [i, record] of raw.length === entities.length ? entities.entries() : []) {
    for (const column of parsed.filter((one) => isRounded(one, one.getEntityValue(record))))
      column.setEntityValue(record, raw[i]?.[`${builder.alias}_${column.databaseName}`]);
  }
  return entities;
}

/** Whether TypeORM would round a record's primary key, and so save or delete another row. */
export function hasInexactKey({ metadata, dialect }: EntityModel, record: ObjectLiteral): boolean {
  return metadata.primaryColumns.some((column) => {
    const value: unknown = column.getEntityValue(record);
    const asRead = dialect === 'sqlite' ? Number(column.getEntityValue(record, true)) : value;
    return isRounded(column, asRead);
  });
}
