import type { EntityManager, ObjectLiteral } from 'typeorm';
import type { EntityModel } from '../model/entity-model';
import { assignField } from './assign-field';
import { dropManyLinks } from './drop-many-links';
import { loadAgain, withSubscriber } from './load-for-writing';
import { refusing } from './write-record';

/**
 * Runs a removal whose hooks see the record's eager relations, but which does not cascade to them,
 * since the page did not say so. TypeORM follows cascades, then loads the row, then runs hooks.
 */
function withoutCascades(
  model: EntityModel,
  record: ObjectLiteral,
  manager: EntityManager,
  remove: () => Promise<unknown>,
): Promise<unknown> {
  const held = model.metadata.eagerRelations
    .filter(({ isCascadeRemove, isCascadeSoftRemove }) => isCascadeRemove || isCascadeSoftRemove)
    .map((relation): [string, unknown] => [relation.propertyPath, relation.getEntityValue(record)]);
  if (held.length === 0) return remove();
  for (const [path] of held) assignField(model, record, path, undefined);
  const afterLoad = (_loaded: unknown, event?: { queryRunner: unknown }): void => {
    if (event?.queryRunner !== manager.queryRunner) return;
    for (const [path, value] of held) assignField(model, record, path, value);
  };
  return withSubscriber(manager, { afterLoad }, remove);
}

/** An entity with a delete date is deleted softly. */
export function deleteRecord(model: EntityModel, record: ObjectLiteral): Promise<unknown> {
  return refusing(model, async (manager) => {
    const stored = await loadAgain(model, record, manager);
    if (!stored) return;
    const isSoft = model.metadata.deleteDateColumn !== undefined;
    if (!isSoft) await dropManyLinks(model, record, manager);
    await withoutCascades(model, stored, manager, () =>
      isSoft ? manager.softRemove(model.type, stored) : manager.remove(model.type, stored),
    );
  });
}
