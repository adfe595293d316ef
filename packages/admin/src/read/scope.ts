import { NestwrightError } from '@nestwright/kit';
import { InstanceChecker, type ObjectLiteral, type SelectQueryBuilder } from 'typeorm';
import type { Where } from '../admin.options';
import type { EntityModel } from '../model/entity-model';

type Builder = SelectQueryBuilder<ObjectLiteral>;

const isPlain = (value: unknown): value is ObjectLiteral =>
  typeof value === 'object' &&
  value !== null &&
  !InstanceChecker.isFindOperator(value) &&
  Object.getPrototypeOf(Object.getPrototypeOf(value) ?? {}) === null;

// TypeORM 0.3 drops such a condition, which would show one tenant the rows of all.
function assertComplete(model: EntityModel, where: unknown, path: string = ''): void {
  const parts = isPlain(where) ? Object.entries(where) : undefined;
  if (where == null || (parts?.length === 0 && path !== '')) {
    throw new NestwrightError(
      'ADMIN_SCOPE_INVALID',
      `The scope of ${model.name} has no value for "${path.slice(1)}". Return [] to allow ` +
        `no rows, or use IsNull() to match null.`,
    );
  }
  if (Array.isArray(where)) where.forEach((one) => assertComplete(model, one, path));
  for (const [key, value] of parts ?? []) assertComplete(model, value, `${path}.${key}`);
}

/** Narrows a query to the rows that a subquery has under `alias`. */
export function whereKeyIn(
  model: EntityModel,
  query: Builder,
  subQuery: Builder,
  alias: string,
): void {
  const keysOf = (of: string): string[] =>
    model.metadata.primaryColumns.map(({ propertyPath }) => `${of}.${propertyPath}`);
  subQuery.select([]);
  keysOf(alias).forEach((key, i) => subQuery.addSelect(key, `key${i}`));
  query.andWhere(`(${keysOf(query.alias).join(', ')}) IN ${subQuery.getQuery()}`);
}

/** Narrows a query to the rows that a `where` allows. */
export function applyScope(model: EntityModel, query: Builder, where: Where): void {
  assertComplete(model, where);
  const alternatives = [where].flat();
  if (alternatives.some((one) => Object.keys(one).length === 0)) return;
  if (alternatives.length === 0) return void query.andWhere('1 = 0');

  const { metadata, type } = model;
  const ownColumns = alternatives
    .flatMap(Object.keys)
    .every(
      (key) =>
        !metadata.hasRelationWithPropertyPath(key) && !metadata.hasEmbeddedWithPropertyPath(key),
    );
  if (ownColumns) return void query.andWhere(alternatives);

  // Through a subquery, because joining a to-many relation would repeat rows.
  const alias = `scope${query.expressionMap.wheres.length}`;
  const allowed = query
    .subQuery()
    .from(type, alias)
    .setFindOptions({ where: alternatives, loadEagerRelations: false });
  whereKeyIn(model, query, allowed, alias);
}

/** The values that a scope fixes, such as the tenant, for a new record to start from. */
export function fixedValues(where: Where | undefined): ObjectLiteral {
  const [only, second] = [where ?? []].flat();
  const isFixed = (value: unknown): boolean =>
    isPlain(value)
      ? Object.values(value).every(isFixed)
      : !Array.isArray(value) && !InstanceChecker.isFindOperator(value);
  return only && !second
    ? Object.fromEntries(Object.entries(only).filter(([, value]) => isFixed(value)))
    : {};
}
