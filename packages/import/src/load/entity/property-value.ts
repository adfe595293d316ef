import { exactNumber, fitsDouble, sizeOfNumber } from '@nestwright/kit/internal';
import { cellText, NumberText, type Cell } from '../../read/source';
import { isZoned, jsonValue, structured } from '../map/column-encoder';
import * as values from '../map/column-values';
import { bytesOf, isReadAsObject, nativeTextTest } from '../map/native-types';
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

function jsonProperty(cell: NonNullable<Cell>, reading: Reading): unknown {
  const value = jsonValue(cell, reading);
  return value instanceof NumberText ? exactNumber(value.text) : value;
}

/** Whether a transformer may make an object of the column. In CSV that is JSON, as is text like it. */
export function mayBecomeObject(column: ColumnMetadata): boolean {
  const plain: unknown[] = [String, Number, BigInt, Boolean, Date];
  return column.transformer !== undefined && !plain.includes(declaredType(column));
}

export const startsLikeJson = (text: string): boolean => /^[[{"]/.test(text);

/** With a transformer the column's type says little, so the property's or the file's leads. */
function beforeTransformer(
  column: EntityColumn,
  cell: NonNullable<Cell>,
  reading: Reading,
): unknown {
  const reflected = declaredType(column.metadata) ?? Object;
  const declared = reflected === Object && column.kind === 'datetime' ? Date : reflected;
  if (declared === String && column.kind === 'text') return cellText(cell);
  if (column.kind === 'json') return jsonProperty(cell, reading);
  const bytes = declared !== String && bytesOf(cell, column.type, column.database);
  if (bytes) return bytes;
  if (declared === Date || declared === Number || declared === BigInt || declared === Boolean) {
    if (values.isBlank(cell)) return null;
    if (declared === Boolean) return values.toBoolean(cell);
    if (declared === BigInt) return BigInt(values.toInteger(cell, reading));
    if (declared === Number) return exactly(values.toNumber(cell, reading));
    return values.toInstant(values.toDateTime(cell, reading));
  }
  const isText = typeof cell === 'string';
  const isExported = reading.exportedAs === 'csv' && mayBecomeObject(column.metadata);
  if (isText && isExported && startsLikeJson(cell)) return jsonProperty(cell, reading);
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

const LATEST_TIME = 8.64e15;
const YEAR_ZERO = '0000-01-01T00:00:00Z';

/** The nearest that a property comes to an infinite date, a zero date or the like. */
function nativeProperty({ kind, metadata }: EntityColumn, text: string): unknown {
  const declared = declaredType(metadata);
  if (kind === 'float') return Number(text);
  const holdsDate = kind === 'datetime' ? declared !== String : declared === Date;
  if (!holdsDate) return text;
  if (text.endsWith('infinity')) return new Date(text.startsWith('-') ? -LATEST_TIME : LATEST_TIME);
  return /^\d{5}/.test(text) ? new Date(LATEST_TIME - 1) : new Date(YEAR_ZERO);
}

function itemsProperty(item: EntityColumn, value: unknown, reading: Reading): unknown {
  if (!Array.isArray(value) || item.kind === 'json') return value;
  const ofItems: Reading = { ...reading, decimal: '.', provisional: false, jsonInText: false };
  return value.map((one: Cell) =>
    Array.isArray(one) ? itemsProperty(item, one, reading) : propertyValue(item, one, ofItems),
  );
}

/** A cell as the entity's property would hold it. */
export function propertyValue(column: EntityColumn, cell: Cell, reading: Reading): unknown {
  const { metadata, kind, type } = column;
  if (cell == null) return null;
  if (metadata.transformer) return beforeTransformer(column, cell, reading);
  if (column.item)
    return itemsProperty(column.item as EntityColumn, jsonValue(cell, reading), reading);
  if (kind === 'json') return jsonProperty(cell, reading);
  if (kind === 'text') {
    const text = cellText(cell);
    return metadata.enum?.find((member) => String(member) === text) ?? text;
  }
  if (typeof cell === 'string' && nativeTextTest(column, column.database, reading)?.(cell))
    return nativeProperty(column, cell);
  if (values.isBlank(cell)) return null;
  if (kind === 'float' && (cell === 'Infinity' || cell === '-Infinity')) return Number(cell);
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
      if (isReadAsObject(type) && typeof cell === 'string' && /^[[{]/.test(cell))
        return jsonProperty(cell, { exportedAs: 'csv' });
      if (reading.exportedAs && type === 'year') return Number(cellText(cell));
      return (
        bytesOf(cell, type, column.database) ??
        (reading.exportedAs ? cell : structured(cell, reading))
      );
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
