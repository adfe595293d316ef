import { ownTransaction } from '@nestwright/kit/internal/database';
import type { EntityManager, ObjectLiteral } from 'typeorm';
import type { Where } from '../admin.options';
import type { EntityModel } from '../model/entity-model';
import { EntityQuery } from '../read/entity-query';
import { hasInexactKey, INEXACT_KEY } from '../read/large-integers';
import { dropManyLinks } from './drop-many-links';
import { explainRefusal, Refusal, TAKEN } from './explain-refusal';
import { writeLinks, type LinkChanges } from './write-links';

/** All that one form stores, in one transaction. */
export interface Save {
  model: EntityModel;
  record: ObjectLiteral;
  scopes: readonly Where[];
  links: readonly LinkChanges[];
}

const MOVED_AWAY = 'Someone else has moved this record outside of what you manage.';

async function refusing<T>(
  model: EntityModel,
  work: (manager: EntityManager) => Promise<T>,
): Promise<T | Refusal> {
  try {
    return await ownTransaction(model.source.dataSource, (manager) =>
      // After a deadlock that a hook has caught, MySQL has rolled back and would commit nothing.
      // Only the release of a savepoint notices.
      model.dialect === 'mysql' ? manager.transaction(work) : work(manager),
    );
  } catch (error) {
    const refusal = explainRefusal(model, error);
    if (refusal) return refusal;
    throw error;
  }
}

/** Writes the links, and reads the record back so that no write can move it out of its scope. */
async function finish(
  { model, record, scopes, links }: Save,
  manager: EntityManager,
): Promise<ObjectLiteral> {
  for (const changes of links) await writeLinks({ model, record }, changes, manager);
  const [stored] = await new EntityQuery(model, scopes, manager).withKeys([record]).records();
  if (!stored)
    throw new Refusal('With these values the record would be outside of what you manage.');
  return stored;
}

/** Only `save` gives a node its place in a tree. */
async function insertNode(
  model: EntityModel,
  record: ObjectLiteral,
  manager: EntityManager,
): Promise<void> {
  const { metadata, type } = model;
  const where = metadata.getEntityIdMap(record);
  if (where && (await manager.exists(type, { where, withDeleted: true }))) {
    throw new Refusal(
      TAKEN,
      metadata.primaryColumns.map(({ propertyPath }) => propertyPath),
    );
  }
  await manager.save(type, record);
}

/** `insert`, because `save` would overwrite a record that has the same key. */
export function insertRecord(save: Save): Promise<ObjectLiteral | Refusal> {
  const { model, record } = save;
  return refusing(model, async (manager) => {
    if (model.metadata.treeType) await insertNode(model, record, manager);
    else await manager.insert(model.type, record);
    if (hasInexactKey(model, record)) throw new Refusal(INEXACT_KEY);
    return finish(save, manager);
  });
}

/**
 * Applies `change` to a fresh, locked copy. Saving the copy that the form was built from would
 * write back its old values over whatever has changed since. `check` gets the record as it is
 * under the lock, with its relations, and throws to call the save off.
 */
export function updateRecord(
  save: Save,
  check: (current: ObjectLiteral, manager: EntityManager) => Promise<void>,
  change: (fresh: ObjectLiteral) => void,
): Promise<ObjectLiteral | Refusal> {
  const { model, record, scopes } = save;
  return refusing(model, async (manager) => {
    const fresh = await new EntityQuery(model, [], manager).withKeys([record]).forWriting();
    if (!fresh) throw new Refusal('Someone else has deleted this record.');
    const [current] = await new EntityQuery(model, scopes, manager).withKeys([record]).records();
    if (!current) throw new Refusal(MOVED_AWAY);
    await check(current, manager);
    change(fresh);
    await manager.save(model.type, fresh);
    return finish(save, manager);
  });
}

/** An entity with a delete date is deleted softly. */
export function deleteRecord(model: EntityModel, record: ObjectLiteral): Promise<unknown> {
  return refusing(model, async (manager) => {
    // Without its relations, to which TypeORM might cascade although the page did not say so.
    const bare = await new EntityQuery(model, [], manager).withKeys([record]).forWriting();
    if (!bare) return;
    if (model.metadata.deleteDateColumn) return void (await manager.softRemove(bare));
    await dropManyLinks(model, record, manager);
    await manager.remove(bare);
  });
}
