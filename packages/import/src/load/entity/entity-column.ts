import { randomUUID } from 'node:crypto';
import { localDay, looseName } from '@nestwright/kit/internal';
import type { DataSource, EntityMetadata } from 'typeorm';
import { NumberText, type Cell } from '../../read/source';
import type { DatabaseKind } from '../load.types';
import { storer } from '../map/column-encoder';
import { kindOf, type TargetColumn, type ValueKind } from '../target';
import { declaredType, propertyValue } from './property-value';

export type ColumnMetadata = EntityMetadata['columns'][number];
export type EntityColumn = TargetColumn & { metadata: ColumnMetadata; database: DatabaseKind };
type Driver = DataSource['driver'];

export function sqlTypeOf(column: ColumnMetadata, driver: Driver): string {
  return typeof column.type === 'string' ? column.type : driver.normalizeType(column);
}

export function valueKindOf(column: ColumnMetadata, driver: Driver): ValueKind {
  const type = sqlTypeOf(column, driver);
  if (column.isArray) return 'json';
  const flag = type === 'tinyint' && declaredType(column) === Boolean && !column.transformer;
  return flag || column.type === Boolean ? 'boolean' : kindOf(type);
}

/** What a column goes by, best first: `distributorCode` is surer than `distributor`. */
function aliasesOf(column: ColumnMetadata): string[] {
  const { relationMetadata: relation, referencedColumn } = column;
  if (!relation || !referencedColumn) return [column.propertyPath, column.databaseName];
  return [
    ...(column.isVirtual ? [] : [column.propertyPath]),
    `${relation.propertyPath}.${referencedColumn.propertyPath}`,
    column.databaseName,
    ...(relation.joinColumns.length === 1 ? [relation.propertyPath] : []),
  ];
}

/** The zone in which the driver reads a time that has none. */
function utcOffsetOf({ options }: Driver, database: DatabaseKind): TargetColumn['utcOffset'] {
  const { timezone = 'local' } = options as { timezone?: string };
  if (database === 'sqlite' || timezone === 'Z') return undefined;
  const [, sign, hours, minutes] = /^([+-])(\d\d):(\d\d)$/.exec(timezone) ?? [];
  if (!sign) return (instant) => -instant.getTimezoneOffset();
  return () => Number(`${sign}1`) * (Number(hours) * 60 + Number(minutes));
}

/** A property's value as a cell, after the column's transformers. */
function toCell({ metadata, kind }: EntityColumn, value: unknown): Cell {
  const steps = [metadata.transformer ?? []].flat();
  const result = steps.reduce((last, step): unknown => step.to(last), value);
  if (typeof result === 'bigint') return new NumberText(String(result));
  if (kind !== 'date' || !(result instanceof Date)) return result as Cell;
  const isUtcDay = result.getTime() % 86_400_000 === 0;
  const day = isUtcDay ? result.toISOString().slice(0, 10) : localDay(result);
  if (day === undefined) throw new Error('its transformer gives an invalid date');
  return day;
}

/** The referenced key, where the file has the whole of a related record. */
function referencedKey(cell: Cell, { referencedColumn }: ColumnMetadata): Cell {
  if (!referencedColumn || typeof cell !== 'object' || !cell || cell instanceof NumberText)
    return cell;
  const { propertyName } = referencedColumn;
  const found = Object.entries(cell).find(([name]) => looseName(name) === looseName(propertyName));
  if (!found) throw new Error(`it has no ${propertyName}`);
  return found[1] as Cell;
}

function initialOf(
  column: EntityColumn,
  entity: EntityMetadata,
  database: DatabaseKind,
): TargetColumn['initial'] {
  const { metadata } = column;
  if (metadata.isDiscriminator) return () => entity.discriminatorValue;
  if (metadata.isVersion) return () => 1;
  if (metadata.generationStrategy === 'uuid') return randomUUID;
  const initialiser = (): unknown => metadata.getEntityValue(entity.create() as object);
  if (initialiser() === undefined) return undefined;
  const store = storer(column, database, { decimal: '.' });
  return () => store(toCell(column, initialiser()));
}

function roleOf(column: ColumnMetadata): TargetColumn['role'] {
  if (column.isDiscriminator) return 'discriminator';
  return column.isVersion ? 'version' : column.isUpdateDate ? 'updated' : undefined;
}

/** One of an entity's columns, as a load sees it. */
export function entityColumn(
  metadata: ColumnMetadata,
  entity: EntityMetadata,
  driver: Driver,
  database: DatabaseKind,
): EntityColumn {
  const untransformed = Object.create(metadata, { transformer: {} }) as ColumnMetadata;
  const isOwnType = metadata.isDiscriminator && entity.tableType === 'entity-child';
  const column: EntityColumn = {
    metadata,
    database,
    name: metadata.databaseName,
    property: metadata.propertyPath,
    aliases: isOwnType ? [] : aliasesOf(metadata),
    type: sqlTypeOf(metadata, driver),
    kind: valueKindOf(metadata, driver),
    nullable: metadata.isNullable,
    hasDefault:
      metadata.default !== undefined ||
      metadata.isGenerated ||
      metadata.isCreateDate ||
      metadata.isUpdateDate,
    serial: metadata.isGenerated && metadata.generationStrategy !== 'uuid',
    updatable: metadata.isUpdate && !metadata.isPrimary,
    length: Number(metadata.length) || undefined,
    scale: metadata.scale ?? (database === 'mysql' || metadata.precision ? 0 : undefined),
    allowed: metadata.enum?.map(String),
    foreign: metadata.referencedColumn !== undefined,
    role: roleOf(metadata),
    prepare: (value): unknown => driver.preparePersistentValue(value, untransformed),
    utcOffset: utcOffsetOf(driver, database),
  };
  if (metadata.isArray && database === 'postgres' && !metadata.transformer) {
    const one = Object.create(metadata, { isArray: { value: false } }) as ColumnMetadata;
    const prepare = (value: unknown): unknown => driver.preparePersistentValue(value, one);
    column.item = { ...column, kind: valueKindOf(one, driver), prepare };
  }
  column.initial = initialOf(column, entity, database);
  if (column.foreign) column.pick = (cell) => referencedKey(cell, metadata);
  if (metadata.transformer) {
    column.adapt = (cell, reading) => toCell(column, propertyValue(column, cell, reading));
  }
  return column;
}
