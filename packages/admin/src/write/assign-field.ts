import type { ObjectLiteral } from 'typeorm';
import type { Relation } from '../model/admin-field';
import type { EntityModel } from '../model/entity-model';

/** Sets a field, making the embedded objects on the way to it. */
export function assignField(
  model: EntityModel,
  record: object,
  name: string,
  value: unknown,
): void {
  const path = name.split('.');
  const holder = path.slice(0, -1).reduce(
    (parent: Record<string, unknown>, key, depth) => {
      const embedded = model.metadata.findEmbeddedWithPropertyPath(
        path.slice(0, depth + 1).join('.'),
      );
      return (parent[key] ??= embedded?.create() as object) as Record<string, unknown>;
    },
    record as Record<string, unknown>,
  );
  holder[String(path.at(-1))] = value;
}

/** Sets a to-one relation. */
export function assignRelation(
  model: EntityModel,
  record: object,
  relation: Relation,
  related: ObjectLiteral | null,
): void {
  assignField(model, record, relation.propertyPath, related);
  // A property that holds the same foreign key would otherwise win with its old value.
  for (const { isVirtual, propertyPath, referencedColumn } of relation.joinColumns) {
    if (isVirtual || propertyPath === relation.propertyPath) continue;
    assignField(model, record, propertyPath, related && referencedColumn?.getEntityValue(related));
  }
}

/** Sets a form's changes. The value of a relation is the related record. */
export function applyChanges(
  model: EntityModel,
  record: object,
  changes: ReadonlyMap<string, unknown>,
): void {
  for (const [name, value] of changes) {
    const relation = model.metadata.findRelationWithPropertyPath(name);
    if (relation) assignRelation(model, record, relation, value as ObjectLiteral | null);
    else assignField(model, record, name, value);
  }
}
