import type { EntityManager, ObjectLiteral } from 'typeorm';
import type { EntityModel } from '../model/entity-model';
import { exactRecords } from './large-integers';

/**
 * Adds the eager relations that a query builder leaves out, on which getters and `toString()` rely.
 * It takes a query of its own, because joining a to-many relation would break a page's limit.
 */
export async function loadEagerRelations(
  manager: EntityManager,
  model: EntityModel,
  records: readonly ObjectLiteral[],
): Promise<void> {
  const { metadata } = model;
  const missing = metadata.eagerRelations.filter((relation) =>
    records.some((record) => relation.getEntityValue(record) === undefined),
  );
  if (missing.length === 0) return;

  const keyOf = (record: ObjectLiteral): string =>
    JSON.stringify(
      metadata.primaryColumns.map((column) => String(column.getEntityValue(record, true))),
    );
  const distinct = new Map(records.map((record) => [keyOf(record), record]));
  const keys = [...distinct.values()].map((record) => metadata.getEntityIdMap(record) ?? {});
  const query = manager
    .createQueryBuilder<ObjectLiteral>(metadata.target, 'e')
    .setFindOptions({ loadEagerRelations: true })
    .whereInIds(keys)
    .callListeners(false);
  const found = await exactRecords(model, query);
  const whole = new Map(found.map((record) => [keyOf(record), record]));
  for (const record of records) {
    const source = whole.get(keyOf(record));
    if (!source) continue;
    for (const relation of missing)
      relation.setEntityValue(record, relation.getEntityValue(source));
  }
}
