import type { EntityMetadata, FindOptionsWhere, ObjectLiteral, SelectQueryBuilder } from 'typeorm';
import { NestwrightError } from '../../errors/nestwright.error';

type Builder = SelectQueryBuilder<ObjectLiteral>;
type Where = FindOptionsWhere<ObjectLiteral> | FindOptionsWhere<ObjectLiteral>[];

/** The code of the error for an incomplete scope, and the entity's name in it. */
interface ScopeOwner {
  code: string;
  name: string;
}

const metadataOf = ({ expressionMap }: Builder): EntityMetadata =>
  expressionMap.mainAlias?.metadata as EntityMetadata;

/** Whether a part of a `where` holds further conditions, and is no operator, entity or date. */
export const isPlainWhere = (value: unknown): value is ObjectLiteral =>
  typeof value === 'object' &&
  value !== null &&
  Object.getPrototypeOf(Object.getPrototypeOf(value) ?? {}) === null;

// TypeORM 0.3 drops such a condition, which would show one tenant the rows of all.
function assertComplete(owner: ScopeOwner, where: unknown, path: string = ''): void {
  const parts = isPlainWhere(where) ? Object.entries(where) : undefined;
  if (where == null || (parts?.length === 0 && path !== '')) {
    throw new NestwrightError(
      owner.code,
      `The scope of ${owner.name} has no value for "${path.slice(1)}". Return [] to allow ` +
        `no rows, or use IsNull() to match null.`,
    );
  }
  if (Array.isArray(where)) where.forEach((one) => assertComplete(owner, one, path));
  for (const [key, value] of parts ?? []) assertComplete(owner, value, `${path}.${key}`);
}

/** Narrows a query to the rows that a subquery has under `alias`. */
export function whereKeyIn(query: Builder, subQuery: Builder, alias: string): void {
  const keysOf = (of: string): string[] =>
    metadataOf(query).primaryColumns.map(({ propertyPath }) => `${of}.${propertyPath}`);
  subQuery.select([]);
  keysOf(alias).forEach((key, i) => subQuery.addSelect(key, `key${i}`));
  query.andWhere(`(${keysOf(query.alias).join(', ')}) IN ${subQuery.getQuery()}`);
}

/** Narrows a query to the rows that a `where` allows. */
export function applyScope(query: Builder, where: Where, owner: ScopeOwner): void {
  assertComplete(owner, where);
  const alternatives = [where].flat();
  if (alternatives.some((one) => Object.keys(one).length === 0)) return;
  if (alternatives.length === 0) return void query.andWhere('1 = 0');

  const metadata = metadataOf(query);
  const ownColumns = alternatives
    .flatMap(Object.keys)
    .every(
      (key) =>
        !metadata.hasRelationWithPropertyPath(key) && !metadata.hasEmbeddedWithPropertyPath(key),
    );
  if (ownColumns) return void query.andWhere(alternatives);

  // Through a subquery, because joining a to-many relation would repeat rows.
  const alias = `scope${query.expressionMap.wheres.length}`;
  const { withDeleted } = query.expressionMap;
  const allowed = query
    .subQuery()
    .from(metadata.target, alias)
    .setFindOptions({ where: alternatives, loadEagerRelations: false, withDeleted });
  whereKeyIn(query, allowed, alias);
}
