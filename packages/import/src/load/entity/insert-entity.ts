import type { EntityMetadata, ObjectLiteral } from 'typeorm';
import { quote } from '../database/database';
import type { ColumnMetadata } from './entity-column';
import type { EntitySession } from './entity-database';

/** Makes a new node of a closure table a descendant of itself and of its parent's ancestors. */
async function linkAncestors(
  session: EntitySession,
  { closureJunctionTable: junction, treeParentRelation, primaryColumns }: EntityMetadata,
  entity: ObjectLiteral,
): Promise<void> {
  const [ancestor, descendant] = [junction.ancestorColumns, junction.descendantColumns].map(
    (columns) => columns.map(({ databaseName }) => quote('postgres', databaseName)).join(', '),
  );
  const valuesOf = (columns: ColumnMetadata[] = []): unknown[] =>
    columns.map((column): unknown => column.getEntityValue(entity) ?? null);
  const [own, parent] = [valuesOf(primaryColumns), valuesOf(treeParentRelation?.joinColumns)];
  const places = (from: number): string => own.map((_, at) => `$${from + at}`).join(', ');
  const table = quote('postgres', ...junction.tablePath.split('.'));
  const insert = `INSERT INTO ${table} (${ancestor}, ${descendant})`;
  await session.query(`${insert} VALUES (${places(1)}, ${places(1)})`, own);
  await session.query(
    `${insert} SELECT ${ancestor}, ${places(1)} FROM ${table} ` +
      `WHERE (${descendant}) = (${places(own.length + 1)})`,
    [...own, ...parent],
  );
}

/** Inserts an entity as `save` does, but with the generated id that it has been given. */
export async function insertEntity(
  session: EntitySession,
  metadata: EntityMetadata,
  entity: ObjectLiteral,
  { keepsId, listeners }: { keepsId: boolean; listeners: boolean },
): Promise<void> {
  const { manager, kind } = session;
  const { target, columns, treeType } = metadata;
  if (kind !== 'postgres' || !keepsId) {
    await manager.save(target, entity, { listeners });
    return;
  }
  // PostgreSQL would be left to number the row, unless the columns are listed.
  const listed = columns.filter((column) => column.isInsert && !column.isVirtualProperty);
  const paths = listed.map(({ propertyPath }) => propertyPath);
  const query = manager.createQueryBuilder().insert().into(target, paths).values(entity);
  await query.callListeners(listeners).execute();
  if (treeType === 'closure-table') await linkAncestors(session, metadata, entity);
}
