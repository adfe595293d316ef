import type { EntityManager, EntityMetadata, ObjectLiteral } from 'typeorm';
import type { MappedRow } from '../map/row.mapper';
import type { EntityColumn } from './entity-column';
import { fillEntity } from './fill-entity';

type Relation = EntityMetadata['relations'][number];

/** TypeORM's `setEntityValue` would merge the value into the record that a relation holds. */
function replace(
  entity: ObjectLiteral,
  { propertyPath }: { propertyPath: string },
  value: unknown,
): void {
  const path = propertyPath.split('.');
  const name = path.pop() as string;
  const holder = path.reduce((outer, key) => outer[key] as ObjectLiteral, entity);
  holder[name] = value;
}

/** What was not read can only hold an initialiser, which `save` would write over the stored value. */
export function unsetUnread(found: ObjectLiteral, metadata: EntityMetadata): void {
  const relations = metadata.relations.filter(({ isEager, isLazy }) => !isEager && !isLazy);
  const columns = metadata.columns.filter(({ isSelect, isVirtual }) => !isSelect && !isVirtual);
  for (const unread of [...relations, ...columns])
    if (unread.getEntityValue(found) !== undefined) replace(found, unread, undefined);
}

async function loadRelated(
  entity: ObjectLiteral,
  relation: Relation,
  manager: EntityManager,
): Promise<void> {
  const { joinColumns, inverseEntityMetadata: target } = relation;
  const keys = joinColumns.map((column): unknown => column.getEntityValue(entity));
  if (keys.includes(null)) return replace(entity, relation, null);
  if (keys.includes(undefined)) return;
  const where: ObjectLiteral = {};
  joinColumns.forEach(({ referencedColumn }, at) =>
    referencedColumn?.setEntityValue(where, keys[at]),
  );
  const related = await manager.findOne(target.target, { where, withDeleted: true });
  // For a key that nothing has, the database's refusal names the row.
  if (related) replace(entity, relation, related);
}

/** Assigns a row to an entity, with the records that its keys name in the eager relations. */
export async function assignRow(
  entity: ObjectLiteral,
  row: MappedRow,
  { relationsWithJoinColumns }: EntityMetadata,
  manager: EntityManager,
): Promise<void> {
  const given = new Set((row.shape.given as EntityColumn[]).map(({ metadata }) => metadata));
  const relations = relationsWithJoinColumns.filter(
    ({ joinColumns, isLazy }) => !isLazy && joinColumns.some((column) => given.has(column)),
  );
  // A loaded record would win over its join column, or have its own key changed.
  for (const relation of relations)
    if (relation.getEntityValue(entity) !== undefined) replace(entity, relation, undefined);
  fillEntity(entity, row);
  for (const relation of relations)
    if (relation.isEager) await loadRelated(entity, relation, manager);
}
