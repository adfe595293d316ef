import { capitalise, exactNumber } from '@nestwright/kit/internal';
import { textSql } from '@nestwright/kit/internal/database';
import type { DataSource } from 'typeorm';
import { quote } from '../load/database/database';
import { sqlTypeOf, valueKindOf, type ColumnMetadata } from '../load/entity/entity-column';
import type { DatabaseKind } from '../load/load.types';

export const ALIAS = 'exported';

/** How to read one column so that no digit, day or hour changes on the way. */
export interface ExportedColumn {
  field: string;
  /** The column itself, in SQL. */
  name: string;
  select: string;
  /** A value as `import:entities` would read it back. */
  value(raw: unknown): unknown;
}

function fieldOf(column: ColumnMetadata): string {
  const { isVirtual, relationMetadata: relation, referencedColumn } = column;
  if (!isVirtual || !relation || !referencedColumn) return column.propertyPath;
  return relation.propertyPath + capitalise(referencedColumn.propertyPath);
}

/** `2024-01-02 03:04:05.600000+01` as `2024-01-02T03:04:05.6+01:00`. */
function isoTime(text: string, database: DatabaseKind): string {
  const iso = text
    .replace(' ', 'T')
    .replace(/(\.\d*?)0+(?!\d)/, '$1')
    .replace(/\.(?!\d)/, '')
    .replace(/(?<=T.*[+-]\d\d)$/, ':00')
    .replace(/\+00:00$/, 'Z');
  return database === 'sqlite' && !/Z$|T.*[+-]/.test(iso) ? `${iso}Z` : iso;
}

export function exportedColumn(
  column: ColumnMetadata,
  driver: DataSource['driver'],
  database: DatabaseKind,
): ExportedColumn {
  const name = quote(database, ALIAS, column.databaseName);
  const field = fieldOf(column);
  const kind = valueKindOf(column, driver);
  const wide =
    kind === 'integer' && (database === 'sqlite' || /big|8/.test(sqlTypeOf(column, driver)));
  const exact =
    wide || kind === 'date' || kind === 'datetime' || (kind === 'decimal' && database !== 'sqlite');
  if (!exact || column.transformer) {
    const value = (raw: unknown): unknown => {
      const hydrated: unknown = driver.prepareHydratedValue(raw, column);
      if (hydrated == null || column.transformer) return hydrated ?? null;
      if (hydrated instanceof Uint8Array) return `\\x${Buffer.from(hydrated).toString('hex')}`;
      return kind === 'boolean' ? Boolean(hydrated) : hydrated;
    };
    return { field, name, select: name, value };
  }
  const value = (raw: unknown): unknown => {
    if (typeof raw !== 'string') return null;
    return kind === 'datetime' ? isoTime(raw, database) : wide ? exactNumber(raw) : raw;
  };
  return {
    field,
    name,
    select: textSql(database, name),
    value,
  };
}
