import type { ObjectLiteral } from 'typeorm';
import type { MappedRow } from '../map/row.mapper';
import type { EntityColumn } from './entity-column';
import { propertyValue } from './property-value';

/** What a row gives the property of one of its columns. */
export function propertyOf(column: EntityColumn, { shape, cells }: MappedRow): unknown {
  const { matches, headers } = shape.mapper;
  const at = matches.get(column) ?? -1;
  const cell = column.pick ? column.pick(cells[at]) : cells[at];
  return propertyValue(column, cell, headers[at]?.reading ?? {});
}

/** Sets the properties that the row has a say in. */
export function fillEntity(entity: ObjectLiteral, row: MappedRow): ObjectLiteral {
  for (const column of row.shape.given as EntityColumn[]) {
    const value = propertyOf(column, row);
    const { isVirtual, relationMetadata: relation, referencedColumn } = column.metadata;
    if (!isVirtual || !relation || !referencedColumn) {
      column.metadata.setEntityValue(entity, value);
      continue;
    }
    const related = (relation.getEntityValue(entity) ??
      relation.inverseEntityMetadata.create()) as ObjectLiteral;
    referencedColumn.setEntityValue(related, value);
    relation.setEntityValue(entity, value === null ? null : related);
  }
  return entity;
}
