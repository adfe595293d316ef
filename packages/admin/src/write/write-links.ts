import { getMetadataStorage, validate } from 'class-validator';
import type { EntityManager, ObjectLiteral } from 'typeorm';
import type { Where } from '../admin.options';
import type { Relation, RelationField } from '../model/admin-field';
import { EntityQuery, type Holder } from '../read/entity-query';
import { assignField, assignRelation } from './assign-field';
import { Refusal } from './explain-refusal';
import { loadForWriting } from './load-for-writing';

/**
 * What a form changes in a to-many relation. It is never the whole list, so a link that the visitor
 * did not see, or that someone else has made meanwhile, stays.
 */
export interface LinkChanges {
  field: RelationField;
  /** The scope of the related entity. */
  scopes: readonly Where[];
  /** For each record, whether it is to be linked. */
  members: ReadonlyMap<ObjectLiteral, boolean>;
}

/** Whether a link is the other record's data, so that changing it is an edit of that record. */
export const editsMembers = ({ relation }: RelationField): boolean => !relation.isManyToManyOwner;

/** Narrows a query on children to those of a parent, or to those with none. */
export function childrenOf(
  query: EntityQuery,
  { model, field }: Omit<Holder, 'record'>,
  parent: ObjectLiteral | null,
): EntityQuery {
  for (const column of field.relation.inverseRelation?.joinColumns ?? [])
    query.storing(column, parent && model.keyFor(column, parent));
  return query;
}

/** A cascade from the child would store the parent's lists as they were loaded. */
function withoutLists({ model, record }: Holder): ObjectLiteral {
  const { metadata } = model;
  const copy = Object.assign(metadata.create() as ObjectLiteral, record);
  for (const relation of [...metadata.oneToManyRelations, ...metadata.manyToManyRelations])
    assignField(model, copy, relation.propertyPath, undefined);
  return copy;
}

/** Through the child's entity, so that its hooks run. False if it has another parent by now. */
async function setParent(
  holder: Holder,
  member: ObjectLiteral,
  linked: boolean,
  manager: EntityManager,
): Promise<boolean> {
  const { model, record, field } = holder;
  const target = model.targetOf(field.relation);
  const query = new EntityQuery(target, [], manager).withKeys([member]);
  const child = await loadForWriting(target, childrenOf(query, holder, linked ? null : record));
  if (!child) return !linked;
  assignRelation(
    target,
    child,
    field.relation.inverseRelation as Relation,
    linked ? withoutLists(holder) : null,
  );
  await manager.save(target.type, child);
  return true;
}

/** Judges the property's class-validator rules, such as `@ArrayMaxSize()`, on all of its links. */
async function assertRules(holder: Holder, manager: EntityManager): Promise<void> {
  const { model, field } = holder;
  const rules = getMetadataStorage().getTargetValidationMetadatas(model.class, '', false, true);
  if (field.relation.isLazy || !rules.some(({ propertyName }) => propertyName === field.name))
    return;

  const all = new EntityQuery(model.targetOf(field.relation), [], manager).relatedTo(holder);
  const copy = withoutLists(holder);
  assignField(model, copy, field.name, await all.builder.getMany());
  const errors = await validate(copy, { forbidUnknownValues: false });
  const [message] = Object.values(
    errors.find(({ property }) => property === field.name)?.constraints ?? {},
  );
  if (message)
    throw new Refusal(message.replace(RegExp(`^${field.name}(?= )`), field.label()), [field.name]);
}

/** Links and unlinks, inside the transaction of the record's own write. Throws a `Refusal`. */
export async function writeLinks(
  { model, record }: Omit<Holder, 'field'>,
  { field, scopes, members }: LinkChanges,
  manager: EntityManager,
): Promise<void> {
  const holder = { model, record, field };
  const target = model.targetOf(field.relation);
  const links = manager.createQueryBuilder().relation(model.type, field.name).of(record);

  for (const [member, linked] of members) {
    const refusal = (why: string): Refusal =>
      new Refusal(`${target.titleOf(member)} ${why}.`, [field.name]);
    const inScope = (): EntityQuery => new EntityQuery(target, scopes, manager).withKeys([member]);
    if (linked === (await inScope().relatedTo(holder).count()) > 0) continue;

    if (field.relation.isManyToMany) await (linked ? links.add(member) : links.remove(member));
    else if (!(await setParent(holder, member, linked, manager)))
      throw refusal('belongs to another record');
    if (editsMembers(field) && (await inScope().count()) === 0)
      throw refusal('would be outside of what you manage');
  }
  await assertRules(holder, manager);
}
