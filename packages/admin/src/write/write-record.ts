import { dataFailureOf, ownTransaction } from '@nestwright/kit/internal/database';
import type { EntityManager, ObjectLiteral } from 'typeorm';
import type { Where } from '../admin.options';
import type { AdminField } from '../model/admin-field';
import type { EntityModel } from '../model/entity-model';
import { EntityQuery } from '../read/entity-query';
import { hasInexactKey, INEXACT_KEY } from '../read/large-integers';
import { applyChanges } from './assign-field';
import { explainRefusal, fieldNameOf, Refusal, TAKEN } from './explain-refusal';
import { loadAgain, withSubscriber } from './load-for-writing';
import { writeLinks, type LinkChanges } from './write-links';

/** All that one form stores, in one transaction. */
export interface Save {
  model: EntityModel;
  record: ObjectLiteral;
  changes: ReadonlyMap<string, unknown>;
  /** Fields that need a value, which a hook must give them. */
  leftEmpty: readonly AdminField[];
  scopes: readonly Where[];
  links: readonly LinkChanges[];
}

const MOVED_AWAY = 'Someone else has moved this record outside of what you manage.';

/** Runs a write in a transaction, and gives a `Refusal` if the visitor can do something about it. */
export async function refusing<T>(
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

/** A cascade would store a picked record as it was read for the page, with more than `findOne` gives. */
async function changesToSave(
  { model, changes }: Save,
  manager: EntityManager,
): Promise<Map<string, unknown>> {
  const safe = new Map(changes);
  for (const [name, value] of changes) {
    const relation = model.metadata.findRelationWithPropertyPath(name);
    if (!value || !(relation?.isCascadeUpdate || relation?.isCascadeInsert)) continue;
    const related = await loadAgain(model.targetOf(relation), value, manager);
    if (!related) throw new Refusal('Someone else has deleted this record.', [name]);
    safe.set(name, related);
  }
  return safe;
}

/** Saves with the entity's hooks, and refuses the fields that none of them has filled. */
async function saveChanges(
  save: Save,
  record: ObjectLiteral,
  manager: EntityManager,
): Promise<void> {
  const { model, leftEmpty } = save;
  const assertFilled = (): void => {
    const names = leftEmpty.filter((field) => field.read(record) == null).map(({ name }) => name);
    if (names.length > 0) throw new Refusal('This is required.', names);
  };
  applyChanges(model, record, await changesToSave(save, manager));
  try {
    await manager.save(model.type, record);
  } catch (error) {
    // A hook that reads an empty field fails with a `TypeError`.
    if ((error as Error).name === 'TypeError' || dataFailureOf(error) === 'required')
      assertFilled();
    throw explainRefusal(model, error, save.changes) ?? error;
  }
  assertFilled();
}

/** Through `save`, as the app would, but never over a record that has the same key. */
export function insertRecord(save: Save): Promise<ObjectLiteral | Refusal> {
  const { model, record } = save;
  const { metadata, type } = model;
  const taken = (): Refusal =>
    new Refusal(
      TAKEN,
      metadata.primaryColumns.flatMap((column) => [
        ...new Set([fieldNameOf(column), column.propertyPath]),
      ]),
    );

  return refusing(model, async (manager) => {
    const where = metadata.getEntityIdMap(record);
    if (where && (await manager.exists(type, { where, withDeleted: true }))) throw taken();
    // Someone else may have taken the key since.
    let wasInserted = false;
    const afterInsert = ({ entity }: { entity: unknown }): void =>
      void (wasInserted ||= entity === record);
    await withSubscriber(manager, { afterInsert }, () => saveChanges(save, record, manager));
    if (!wasInserted) throw taken();
    if (hasInexactKey(model, record)) throw new Refusal(INEXACT_KEY);
    return finish(save, manager);
  });
}

/**
 * Applies the changes to a fresh, locked copy. Saving the copy that the form was built from would
 * write back its old values over whatever has changed since. `check` gets the record as it is
 * under the lock, with its relations, and throws to call the save off.
 */
export function updateRecord(
  save: Save,
  check: (current: ObjectLiteral, manager: EntityManager) => Promise<void>,
): Promise<ObjectLiteral | Refusal> {
  const { model, record, scopes } = save;
  return refusing(model, async (manager) => {
    const fresh = await loadAgain(model, record, manager);
    if (!fresh) throw new Refusal('Someone else has deleted this record.');
    const [current] = await new EntityQuery(model, scopes, manager).withKeys([record]).records();
    if (!current) throw new Refusal(MOVED_AWAY);
    await check(current, manager);
    await saveChanges(save, fresh, manager);
    return finish(save, manager);
  });
}
