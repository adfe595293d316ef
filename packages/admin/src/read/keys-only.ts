import type { Relation } from '../model/admin-field';
import type { EntityModel } from '../model/entity-model';

/** A model that differs from another in these members alone. */
export function variantOf(model: EntityModel, changes: Partial<EntityModel>): EntityModel {
  return Object.create(model, Object.getOwnPropertyDescriptors(changes)) as EntityModel;
}

/** A relation's entity with no titles and no pages: a record is the key that the referring row holds. */
export function keysOnly(model: EntityModel, relation: Relation): EntityModel {
  const target = model.targetOf(relation);
  const keyOf = (record: object): string =>
    relation.joinColumns.map((column) => String(model.keyFor(column, record))).join(', ');
  return variantOf(target, {
    meta: undefined,
    label: target.label,
    titleField: undefined,
    idOf: keyOf,
    titleOf: (record) => `${target.noun} ${keyOf(record)}`,
  });
}

/**
 * The entity for someone who may not read where these relations lead. Cells, facets, search, sorting
 * and JSON all get a related record's title from the model, so none of them can give it away.
 */
export function withKeysOnly(model: EntityModel, refused: ReadonlySet<Relation>): EntityModel {
  if (refused.size === 0) return model;
  // The inverse side of a one-to-one holds no key: even the link is the other entity's data.
  const fields = model.fields.filter(
    ({ relation }) => !relation || relation.isWithJoinColumn || !refused.has(relation),
  );
  const targets = new Map([...refused].map((relation) => [relation, keysOnly(model, relation)]));
  return variantOf(model, {
    fields,
    // The entity's getters may rely on all of them.
    relations: model.relations,
    targetOf: (relation) => targets.get(relation) ?? model.targetOf(relation),
  });
}
