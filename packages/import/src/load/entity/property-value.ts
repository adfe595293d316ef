import { exactNumber, fitsDouble, sizeOfNumber } from '@nestwright/kit/internal';
import { cellText, type Cell } from '../../read/source';
import { isZoned, structured } from '../map/column-encoder';
import * as values from '../map/column-values';
import type { Reading } from '../target';
import type { ColumnMetadata, EntityColumn } from './entity-column';

/** The property's type, as the compiler reflected it. `Object` where it could not. */
export function declaredType({ target, propertyName }: ColumnMetadata): unknown {
  const owner = typeof target === 'function' ? (target.prototype as object) : {};
  return Reflect.getMetadata('design:type', owner, propertyName);
}

function exactly(number: string): number {
  if (sizeOfNumber(number) !== 'bigint') return Number(number);
  throw new Error('the property is a number, which would round it');
}

/** With a transformer the column's type says little, so the property's or the file's leads. */
function beforeTransformer(
  column: EntityColumn,
  cell: NonNullable<Cell>,
  reading: Reading,
): unknown {
  const reflected = declaredType(column.metadata) ?? Object;
  const declared = reflected === Object && column.kind === 'datetime' ? Date : reflected;
  if (declared === String && column.kind === 'text') return cellText(cell);
  if (column.kind === 'json') return structured(cell, reading);
  if (declared === Date || declared === Number || declared === BigInt || declared === Boolean) {
    if (values.isBlank(cell)) return null;
    if (declared === Boolean) return values.toBoolean(cell);
    if (declared === BigInt) return BigInt(values.toInteger(cell, reading));
    if (declared === Number) return exactly(values.toNumber(cell, reading));
    return values.toInstant(values.toDateTime(cell, reading));
  }
  const isText = typeof cell === 'string';
  // One bad cell makes the file's column text, which must not turn the other numbers into strings.
  if (isText && declared !== String && ['integer', 'float'].includes(column.kind)) {
    if (values.isBlank(cell)) return null;
    if (/^[+-]?[\d.,]+$/.test(cell)) return exactNumber(values.toNumber(cell, reading));
  }
  if (isText && reading.provisional) throw new values.NeedsWholeColumn();
  return isText && reading.typed ? reading.typed(cell) : structured(cell, reading);
}

/** The `Date` that the driver would write as this time. */
function dateFor(iso: string, column: EntityColumn): Date {
  const { utcOffset } = column;
  const instant = values.toInstant(iso);
  if (values.hasZone(iso) || !utcOffset || isZoned(column)) return instant;
  const near = new Date(instant.getTime() - utcOffset(instant) * 60_000);
  return new Date(instant.getTime() - utcOffset(near) * 60_000);
}

/** A cell as the entity's property would hold it. */
export function propertyValue(column: EntityColumn, cell: Cell, reading: Reading): unknown {
  const { metadata, kind, type } = column;
  if (cell == null) return null;
  if (metadata.transformer) return beforeTransformer(column, cell, reading);
  if (kind === 'json') return structured(cell, reading);
  if (kind === 'text') {
    const text = cellText(cell);
    return metadata.enum?.find((member) => String(member) === text) ?? text;
  }
  if (values.isBlank(cell)) return null;
  const declared = declaredType(metadata);
  switch (kind) {
    case 'boolean':
      return values.toBoolean(cell);
    case 'date': {
      const day = values.toDate(cell, reading);
      return declared === Date ? new Date(`${day}T00:00:00`) : day;
    }
    case 'datetime': {
      const iso = values.toDateTime(cell, reading);
      return declared === String ? iso : dateFor(iso, column);
    }
    case 'other':
      return structured(cell, reading);
    default: {
      const read = kind === 'integer' ? values.toInteger : values.toNumber;
      const number = read(typeof cell === 'boolean' ? +cell : cell, reading);
      const exact = kind === 'decimal' || /bigint|int8/.test(type);
      const rounds = kind !== 'float' && !fitsDouble(number);
      return declared === String || rounds || (exact && declared !== Number)
        ? number
        : Number(number);
    }
  }
}
