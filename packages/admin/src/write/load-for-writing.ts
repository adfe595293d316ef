import type { EntityManager, EntitySubscriberInterface, ObjectLiteral } from 'typeorm';
import { isOneWay } from '../model/column-types';
import type { EntityModel } from '../model/entity-model';
import { EntityQuery } from '../read/entity-query';
import { assignField } from './assign-field';

/** TypeORM leaves a property alone that is undefined. */
function unset(model: EntityModel, record: ObjectLiteral, path: string): void {
  assignField(model, record, path, undefined);
}

/**
 * The record of a query as the app's own `findOne` gives it, so that hooks find what they rely on. It
 * is locked until the transaction ends, and lacks whatever `save` would write back as another value.
 */
export async function loadForWriting(
  model: EntityModel,
  query: EntityQuery,
): Promise<ObjectLiteral | undefined> {
  const { metadata } = model;
  const joinColumns = metadata.relationsWithJoinColumns.flatMap((one) => one.joinColumns);
  const keys = await query.lockAndRead(joinColumns);
  const record = keys && (await query.asFound());
  if (!keys || !record) return undefined;

  for (const relation of metadata.relations.filter(({ isLazy }) => !isLazy)) {
    const value: unknown = relation.getEntityValue(record);
    const isLinked = relation.joinColumns.some((one) => keys[joinColumns.indexOf(one)] != null);
    // A property's initialiser, or a parent that is softly deleted, would replace the stored link.
    const isFalse =
      value === null
        ? isLinked || (!relation.isWithJoinColumn && !relation.isEager)
        : !relation.isEager;
    if (value !== undefined && isFalse) unset(model, record, relation.propertyPath);
  }
  for (const column of metadata.columns.filter(({ isVirtual }) => !isVirtual)) {
    const value: unknown = column.getEntityValue(record);
    const isNoDate = value instanceof Date && Number.isNaN(value.getTime());
    // A column that was not read can only have its property's initialiser.
    if (
      value !== undefined &&
      (!column.isSelect || (value !== null && isOneWay(column)) || isNoDate)
    )
      unset(model, record, column.propertyPath);
  }
  return record;
}

/** The record with this key, as `loadForWriting()` gives it. */
export function loadAgain(
  model: EntityModel,
  record: ObjectLiteral,
  manager: EntityManager,
): Promise<ObjectLiteral | undefined> {
  return loadForWriting(model, new EntityQuery(model, [], manager).withKeys([record]));
}

/** Runs `work` with one more subscriber, which hears of all the data source's writes meanwhile. */
export async function withSubscriber<T>(
  { connection: { subscribers } }: EntityManager,
  subscriber: EntitySubscriberInterface,
  work: () => Promise<T>,
): Promise<T> {
  subscribers.push(subscriber);
  try {
    return await work();
  } finally {
    subscribers.splice(subscribers.indexOf(subscriber), 1);
  }
}
