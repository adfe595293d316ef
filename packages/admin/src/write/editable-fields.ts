import { isDay } from '@nestwright/kit/internal';
import type { AdminField, Relation, RelationField } from '../model/admin-field';
import { isBinary, isOneWay } from '../model/column-types';
import type { EntityModel } from '../model/entity-model';
import { isRounded } from '../read/large-integers';

const MANAGED = [
  'isGenerated',
  'isCreateDate',
  'isUpdateDate',
  'isDeleteDate',
  'isVersion',
  'isDiscriminator',
  'asExpression',
] as const;

/** Whether the database or TypeORM fills it in, or no control could. */
function isManaged({ column, relation }: AdminField): boolean {
  if (relation) return !relation.isWithJoinColumn;
  if (!column) return false;
  return MANAGED.some((flag) => column[flag]) || isBinary(column);
}

/** The declared fields that a form may write. An embedded object is edited whole if it has a control. */
export function editableFields(model: EntityModel, creating: boolean): AdminField[] {
  const shadows = (field: AdminField): boolean =>
    !field.relation &&
    model.formFields.some(
      (other) => other.relation && other.column === field.column && field.column,
    );
  return model.formFields.filter((field) => {
    const { column, relation, control, partOf, name } = field;
    const stored =
      column ?? relation ?? (control && model.metadata.hasEmbeddedWithPropertyPath(name));
    return (
      stored &&
      !partOf?.control &&
      !isManaged(field) &&
      !shadows(field) &&
      !(creating && column && (!column.isInsert || (isOneWay(column) && !control)))
    );
  });
}

function isEditableTime(type: string, value: unknown): boolean {
  if (type === 'date') return typeof value === 'string' && isDay(value);
  return value instanceof Date && /^(?!0000)\d{4}-/.test(value.toJSON() ?? '');
}

/** Whether the field's own control could not show this value, or not store it as it is. */
export function isBeyondControl(
  { column, control, descriptor }: AdminField,
  value: unknown,
): boolean {
  if (!column || control || column.transformer) return false;
  if (isOneWay(column)) return true;
  // Such as PostgreSQL's `infinity`, or MySQL's zero date.
  const isTime = descriptor.type === 'date' || descriptor.type === 'datetime';
  return isTime && value != null && !isEditableTime(descriptor.type, value);
}

/** Why a field of an existing record cannot be changed. */
export function lockOf(field: AdminField, value: unknown): string | undefined {
  const { column, relation } = field;
  if (column?.isPrimary || relation?.joinColumns.some(({ isPrimary }) => isPrimary))
    return 'A key cannot be changed.';
  if (column && isRounded(column, value))
    return 'This number is too large for its property, which shows it rounded.';
  if (isBeyondControl(field, value)) return 'This value cannot be edited here.';
  return column?.isUpdate === false ? 'This is set once.' : undefined;
}

/** Whether a child may be left with no parent, and nothing else follows from its parent. */
function isDetachable(child: EntityModel, parent: Relation): boolean {
  return (
    parent.orphanedRowAction === 'nullify' &&
    parent.joinColumns.every((column) => column.isNullable && column.isUpdate) &&
    // Another relation's key would change with it.
    !child.metadata.relationsWithJoinColumns.some(
      (other) =>
        other !== parent && other.joinColumns.some((one) => parent.joinColumns.includes(one)),
    ) &&
    !child.parents.includes(parent.propertyPath) &&
    !child.services.reader.describe(child.class, parent.propertyName).required
  );
}

/** The to-many relations that a form may change. Adopting records of its own kind could make a cycle. */
export function editableCollections(model: EntityModel): RelationField[] {
  return model.collections.filter(({ relation }) => {
    const { persistenceEnabled, isManyToMany, inverseRelation } = relation;
    const target = model.targetOf(relation);
    if (!persistenceEnabled) return false;
    if (isManyToMany) return true;
    const ownKind = target.metadata.tablePath === model.metadata.tablePath;
    return !ownKind && inverseRelation !== undefined && isDetachable(target, inverseRelation);
  });
}
