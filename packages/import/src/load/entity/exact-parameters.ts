// A property cannot hold every value of its column: a Date has no microseconds and no infinity, and
// TypeORM garbles arrays of dates. So where hooks have left a property as the file gave it, the
// driver is handed the parameter that the bulk path would send.
import { isDeepStrictEqual } from 'node:util';
import type { DataSource } from 'typeorm';
import type { MappedRow } from '../map/row.mapper';
import type { ValueKind } from '../target';
import type { ColumnMetadata, EntityColumn } from './entity-column';
import { propertyOf } from './fill-entity';

type Driver = DataSource['driver'];

interface ExactParameter {
  column: EntityColumn;
  /** A copy of what the property was given, since a hook may change that in place. */
  value: unknown;
  parameter: unknown;
}

export type ExactParameters = ReadonlyMap<ColumnMetadata, ExactParameter>;

const INEXACT: ValueKind[] = ['float', 'date', 'datetime', 'json', 'other'];

/** Within this realm, as `structuredClone()` under Jest is not. */
function copyOf(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(copyOf);
  if (typeof value !== 'object' || value === null) return value;
  if (value instanceof Date || value instanceof Uint8Array) return value;
  return Object.fromEntries(Object.entries(value).map(([key, inner]) => [key, copyOf(inner)]));
}

/** The parameters of a row for which a property may be an inexact stand-in. */
export function exactParametersOf(row: MappedRow): ExactParameters {
  const { shape, values } = row;
  const columns = (shape.given as EntityColumn[]).filter(
    ({ kind, adapt }) => INEXACT.includes(kind) && !adapt,
  );
  return new Map(
    columns.map((column) => {
      const parameter = values[shape.columns.indexOf(column)];
      return [column.metadata, { column, value: copyOf(propertyOf(column, row)), parameter }];
    }),
  );
}

/** Those of the rows that are being saved. */
const current = new WeakMap<Driver, Set<ExactParameters>>();

function currentOf(driver: Driver): Set<ExactParameters> {
  const known = current.get(driver);
  if (known) return known;
  const rows = new Set<ExactParameters>();
  current.set(driver, rows);
  const prepare = driver.preparePersistentValue.bind(driver);
  driver.preparePersistentValue = (value, column): unknown => {
    for (const row of rows) {
      const exact = row.get(column);
      if (exact && isDeepStrictEqual(value, exact.value)) return exact.parameter;
    }
    return prepare(value, column);
  };
  return rows;
}

/** Runs a save with these parameters for the values that they stand for. */
export async function withExactParameters(
  driver: Driver,
  parameters: ExactParameters,
  save: () => Promise<unknown>,
): Promise<void> {
  const rows = currentOf(driver).add(parameters);
  try {
    await save();
  } finally {
    rows.delete(parameters);
  }
}
