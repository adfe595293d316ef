import { capitalise } from '@nestwright/kit/internal';
import { textSql } from '@nestwright/kit/internal/database';
import type { DataSource } from 'typeorm';
import { quote } from '../load/database/database';
import { sqlTypeOf, valueKindOf, type ColumnMetadata } from '../load/entity/entity-column';
import { mayBecomeObject } from '../load/entity/property-value';
import type { DatabaseKind } from '../load/load.types';
import { holdsJson, isMysqlShape } from '../load/map/native-types';
import { kindOf } from '../load/target';
import { hexText, isoTime, itemValue, jsonOf, numberOf, singleOf } from './exported-values';

export const ALIAS = 'exported';

/** How to read one column so that no digit, day or hour changes on the way. */
export interface ExportedColumn {
  field: string;
  /** The column itself, in SQL. */
  name: string;
  /** Whether text in it must be told from the JSON that it may look like. */
  isJson: boolean;
  mayBeObject: boolean;
  select: string;
  /** A value as `import:entities` would read it back. */
  value(raw: unknown): unknown;
}

type Reader = Pick<ExportedColumn, 'select' | 'value'>;
type Driver = DataSource['driver'];

function fieldOf(column: ColumnMetadata): string {
  const { isVirtual, relationMetadata: relation, referencedColumn } = column;
  if (!isVirtual || !relation || !referencedColumn) return column.propertyPath;
  return relation.propertyPath + capitalise(referencedColumn.propertyPath);
}

/** For the types that the driver would read as another value. */
function exactReader(
  column: ColumnMetadata,
  driver: Driver,
  database: DatabaseKind,
  name: string,
): Reader | undefined {
  const type = sqlTypeOf(column, driver);
  const kind = valueKindOf(column, driver);
  const asText = (read: (text: string) => unknown = String): Reader => ({
    select: textSql(database, name),
    value: (raw) => read(raw as string),
  });

  if (column.isArray && database === 'postgres') {
    const items = (raw: unknown): unknown => {
      if (Array.isArray(raw)) return raw.map(items);
      return raw === null ? null : itemValue(raw as string, type, kindOf(type), column.enum);
    };
    return { select: `CAST(${name} AS text[])`, value: items };
  }
  if (kind === 'integer' && (database === 'sqlite' || /big|8/.test(type))) return asText(numberOf);
  if (kind === 'datetime') return asText((text) => isoTime(text, database));
  if (kind === 'date' || type === 'interval') return asText();
  if (kind === 'decimal' && database !== 'sqlite') return asText();
  if (holdsJson(type)) return asText(jsonOf);
  // TypeORM would read the two corners of a cube as one point.
  if (type === 'cube')
    return asText((text) =>
      text.includes('),') ? text : driver.prepareHydratedValue(text, column),
    );
  if (database !== 'mysql') return undefined;
  // MySQL shows only six digits of a float.
  if (type === 'float') return { select: `${name} + 0e0`, value: (raw) => singleOf(raw as number) };
  if (isMysqlShape(type))
    return { select: `CAST(${name} AS binary)`, value: (raw) => hexText(raw as Uint8Array) };
  return undefined;
}

function hydrated(raw: unknown, column: ColumnMetadata, driver: Driver): unknown {
  const value: unknown = driver.prepareHydratedValue(raw, column);
  if (value instanceof Uint8Array) return hexText(value);
  if (value == null || column.transformer) return value ?? null;
  if (typeof value === 'number' && !Number.isFinite(value)) return String(value);
  return valueKindOf(column, driver) === 'boolean' ? Boolean(value) : value;
}

export function exportedColumn(
  column: ColumnMetadata,
  driver: Driver,
  database: DatabaseKind,
): ExportedColumn {
  const name = quote(database, ALIAS, column.databaseName);
  const described = {
    field: fieldOf(column),
    name,
    isJson: holdsJson(sqlTypeOf(column, driver)),
    mayBeObject: mayBecomeObject(column),
  };
  const exact = column.transformer ? undefined : exactReader(column, driver, database, name);
  if (!exact) return { ...described, select: name, value: (raw) => hydrated(raw, column, driver) };
  return {
    ...described,
    select: exact.select,
    value: (raw) => (raw == null ? null : exact.value(raw)),
  };
}
