import { dataFailureOf } from '@nestwright/kit/internal/database';
import type { EntityManager, ObjectLiteral } from 'typeorm';
import type { Column, Relation } from '../model/admin-field';
import type { EntityModel } from '../model/entity-model';
import { EntityQuery } from '../read/entity-query';
import type { EntitySource } from '../read/entity.source';
import { Refusal } from './explain-refusal';

/** A form's changes to a record. The value of a relation is the related record. */
export interface Edit {
  model: EntityModel;
  record: ObjectLiteral;
  creating: boolean;
  changes: ReadonlyMap<string, unknown>;
}

/** A value for a column, as it is stored, and the field that gives it. */
interface Write {
  field: string;
  column: Column;
  stored: unknown;
}

function writesOf({ model, changes }: Edit): Write[] {
  return model.formFields.flatMap(({ name: field, column, relation }): Write[] => {
    if (!changes.has(field)) return [];
    const value = changes.get(field);
    if (!relation) return column ? [{ field, column, stored: model.toStored(column, value) }] : [];
    return relation.joinColumns.map((one) => {
      const stored = value ? model.keyFor(one, value) : null;
      return { field, column: one, stored };
    });
  });
}

const defaultOf = (column: Column): unknown =>
  typeof column.default === 'function' ? null : column.default;

/** What a relation's columns will store, of which the form may change only some. */
async function keyAfter(
  edit: Edit,
  { joinColumns }: Relation,
  writes: Write[],
): Promise<unknown[]> {
  const { model, record, creating } = edit;
  const before = creating
    ? joinColumns.map((one) => model.toStored(one, one.getEntityValue(record) ?? defaultOf(one)))
    : await new EntityQuery(model, []).withKeys([record]).storedValues(joinColumns);
  return joinColumns.map((one, i) => {
    const write = writes.find(({ column }) => column === one);
    return write ? write.stored : before[i];
  });
}

async function isAmong(source: EntitySource, relation: Relation, key: unknown[]): Promise<boolean> {
  const query = source.query();
  relation.joinColumns.forEach(({ referencedColumn }, i) =>
    query.storing(referencedColumn as Column, key[i]),
  );
  try {
    return (await query.count()) > 0;
  } catch (error) {
    if (dataFailureOf(error) === 'value') return false;
    throw error;
  }
}

/** The changes after which a foreign key would lead to a record that no picker offers. */
export async function foreignKeyProblems(
  edit: Edit,
  sourceOf: (target: EntityModel) => Promise<EntitySource>,
): Promise<Refusal[]> {
  const { model } = edit;
  const all = writesOf(edit);
  const problems: Refusal[] = [];
  for (const relation of model.metadata.relationsWithJoinColumns) {
    const writes = all.filter(({ column }) => relation.joinColumns.includes(column));
    const fields = [...new Set(writes.map(({ field }) => field))];
    // A picker has made sure of its own choice.
    if (fields.every((field) => field === relation.propertyPath)) continue;

    const agree = writes.every((a) =>
      writes.every((b) => a.column !== b.column || String(a.stored) === String(b.stored)),
    );
    if (!agree) return [new Refusal('These fields give one column different values.', fields)];
    const key = await keyAfter(edit, relation, writes);
    if (key.includes(null)) continue;
    if (!(await isAmong(await sourceOf(model.targetOf(relation)), relation, key)))
      problems.push(new Refusal('There is no such record.', fields));
  }
  return problems;
}

/**
 * Refuses a change that would put a tree's node below itself. The nodes above it stay locked, or two
 * moves at once could each pass and together make a circle.
 */
export async function assertNoCycle(
  { model, record, changes }: Edit,
  manager: EntityManager,
): Promise<void> {
  const { metadata } = model;
  const relation = metadata.treeType && metadata.treeParentRelation;
  if (!relation) return;
  const seen = [record];
  let above = changes.get(relation.propertyPath) as ObjectLiteral | null | undefined;
  while (above) {
    const node = above;
    if (seen.some((one) => metadata.compareEntities(one, node)))
      throw new Refusal('A record cannot be placed below itself.', [relation.propertyPath]);
    seen.push(node);
    const query = (): EntityQuery => new EntityQuery(model, [], manager).withDeleted().locked();
    const parentKey = await query().withKeys([node]).storedValues(relation.joinColumns);
    if (parentKey.includes(null)) return;
    const parent = query();
    relation.joinColumns.forEach(({ referencedColumn }, i) =>
      parent.storing(referencedColumn as Column, parentKey[i]),
    );
    above = await parent.builder.getOne();
  }
}
