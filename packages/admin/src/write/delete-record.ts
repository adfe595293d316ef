import type { EntityManager, ObjectLiteral } from 'typeorm';
import type { Relation } from '../model/admin-field';
import type { EntityModel } from '../model/entity-model';
import { assignField } from './assign-field';
import { dropManyLinks } from './drop-many-links';
import { loadAgain, withSubscriber } from './load-for-writing';
import { refusing } from './write-record';

type Related = ObjectLiteral | ObjectLiteral[] | null | undefined;

function keysOf({ inverseEntityMetadata: target }: Relation, value: Related): unknown {
  if (Array.isArray(value)) return value.map((one: ObjectLiteral) => target.getEntityIdMap(one));
  return value && target.getEntityIdMap(value);
}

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
    .map((relation) => ({ relation, value: relation.getEntityValue(record) as Related }));
  if (held.length === 0) return remove();
  for (const { relation } of held) assignField(model, record, relation.propertyPath, undefined);
  let isRestored = false;
  const afterLoad = (loaded: object, event?: { queryRunner: unknown }): void => {
    if (isRestored || event?.queryRunner !== manager.queryRunner) return;
    isRestored = true;
    for (const { relation, value } of held) {
      assignField(model, record, relation.propertyPath, value);
      // A soft removal would store, as new, each link that the row that it has loaded lacks.
      if (!relation.isWithJoinColumn)
        assignField(model, loaded, relation.propertyPath, keysOf(relation, value));
    }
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
