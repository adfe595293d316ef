import { gridColumn, type FieldDescriptor } from '@nestwright/field';
import type { GridColumn } from '@nestwright/ui';
import { fieldAt, type AdminField } from './admin-field';
import { isComparable } from './column-types';
import type { EntityModel } from './entity-model';

function keyOf({ class: type, metadata, services }: EntityModel, path: string): FieldDescriptor {
  return fieldAt({ reader: services.reader, type, metadata }, path).descriptor;
}

/** A field as a grid's column. What the database does not hold cannot be searched, sorted or filtered. */
export function columnOf(model: EntityModel, field: AdminField, locale?: string): GridColumn {
  const { name, descriptor, column, relation, partOf } = field;
  const { visible, width, format, choices, labels, filter, type: ownType } = gridColumn(descriptor);
  // A relation is filtered by the key that its join column holds.
  const key = relation && column?.referencedColumn?.propertyPath;
  const type = key ? gridColumn(keyOf(model.targetOf(relation), key)).type : ownType;
  const queried = column ?? field.virtualColumn;
  const shown = {
    name,
    type: queried && !isComparable(queried) ? ('other' as const) : type,
    label: field.label(locale),
    visible: visible && !partOf,
    width,
    format,
    labels,
  };
  if (!queried) return shown;

  const { searchable, sortable, filterable, facet } = (partOf ?? field).descriptor;
  const comparable = type !== 'other' && isComparable(queried);
  const widget = comparable ? (filter ?? (type === 'string' ? 'text' : 'range')) : 'text';
  return {
    ...shown,
    searchable,
    sortable: sortable && comparable,
    facet: facet && comparable,
    filter: filterable ? widget : undefined,
    choices,
  };
}
