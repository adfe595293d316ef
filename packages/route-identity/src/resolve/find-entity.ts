import { NestwrightError } from '@nestwright/kit';
import {
  applyScope,
  dataFailureOf,
  primaryManager,
  replicaManager,
} from '@nestwright/kit/internal/database';
import type { ObjectLiteral } from 'typeorm';
import type { Where } from '../route-identity.options';
import { matches, type Wanted } from './match-parts';
import type { Part } from './plan';
import type { Plan } from './plan.registry';

/** How an entity is looked for. */
export interface FindIdentityOptions {
  /** Relations to load in the same query, besides the parents: `['owner', 'tasks.tags']`. */
  relations?: readonly string[];
  /** Finds soft-deleted rows too, and rows under a soft-deleted parent. */
  withDeleted?: boolean;
  /** The name of the data source, for an entity that is in several. */
  dataSource?: string;
  /** With `replication`, reads the primary, and so finds what was just written. */
  primary?: boolean;
  /** The parents' keys that may be left out, or `true` for all. A key that is there still scopes. */
  unscoped?: boolean | readonly string[];
}

const SCOPE_INVALID = 'ROUTE_IDENTITY_SCOPE_INVALID';

interface Tree {
  [name: string]: Tree;
}

function branch(tree: Tree, path: readonly string[]): Tree {
  return path.reduce((node, name) => (node[name] ??= {}), tree);
}

export function notSearchable({ label }: Part): NestwrightError {
  return new NestwrightError(
    'ROUTE_IDENTITY_INVALID',
    `${label} is no column, so it cannot be searched. Give the class's @RouteIdentity() a ` +
      `lookup, or the parameter a finder.`,
  );
}

function whereTree(wanted: readonly Wanted[]): Tree | undefined {
  const tree: Tree = {};
  for (const [part, text] of wanted) {
    if (!part.where) throw notSearchable(part);
    const conditions = part.where(text);
    if (!conditions) return undefined;
    for (const [property, value] of conditions) {
      const path = [...part.path, ...property.split('.')];
      Object.assign(branch(tree, path.slice(0, -1)), { [String(path.at(-1))]: value });
    }
  }
  return tree;
}

/** Finds the one row that has the wanted values, with its parents, in one query. */
export async function findEntity(
  { repository, parts }: Plan,
  wanted: readonly Wanted[],
  options: FindIdentityOptions,
  scope?: Where,
): Promise<object | null> {
  const where = whereTree(wanted);
  if (!where) return null;
  const relations: Tree = {};
  for (const { path } of parts) branch(relations, path);
  for (const path of options.relations ?? []) branch(relations, path.split('.'));

  let rows: ObjectLiteral[];
  try {
    // No `take`: with joins it costs a second query, and near matches could crowd out the exact one.
    const { withDeleted } = options;
    const manager = (options.primary ? primaryManager : replicaManager)(
      repository.manager.connection,
    );
    const { name } = repository.metadata;
    const query = manager
      .createQueryBuilder<ObjectLiteral>(repository.target, name)
      .setFindOptions({ where, relations, withDeleted, relationLoadStrategy: 'join' });
    if (scope !== undefined) applyScope(query, scope, { code: SCOPE_INVALID, name });
    rows = await query.getMany();
  } catch (error) {
    // The column cannot hold the value, so no row has it.
    if (dataFailureOf(error) === 'value') return null;
    throw error;
  }

  const found = rows.filter((row) => matches(row, wanted));
  if (found.length > 1) {
    const values = wanted.map(([{ label }, text]) => `${label} ${JSON.stringify(text)}`);
    throw new NestwrightError(
      'ROUTE_IDENTITY_AMBIGUOUS',
      `${found.length} rows of ${repository.metadata.name} have ${values.join(' and ')}. Make ` +
        `the identity unique with an index, or add the parent that tells them apart.`,
    );
  }
  return found[0] ?? null;
}

/** Whether a scope allows the row that a finder has found. */
export async function isInScope(
  { repository }: Plan,
  found: object,
  scope: Where,
): Promise<boolean> {
  const { metadata, target, manager } = repository;
  const { name } = metadata;
  if (!metadata.hasId(found)) {
    throw new NestwrightError(
      SCOPE_INVALID,
      `The finder gave a ${name} without its primary key, which the scope needs. Select it.`,
    );
  }
  // The finder has decided about soft deletion, and may have read the primary.
  const query = primaryManager(manager.connection)
    .createQueryBuilder<ObjectLiteral>(target, name)
    .withDeleted()
    .whereInIds(metadata.getEntityIdMap(found));
  applyScope(query, scope, { code: SCOPE_INVALID, name });
  return query.getExists();
}
