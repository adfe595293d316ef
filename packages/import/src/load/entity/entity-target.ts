import type { DataSource, EntityMetadata } from 'typeorm';
import type { EntityImportOptions } from '../load.types';
import type { Target } from '../target';
import { entityColumn } from './entity-column';
import { databaseOf, type EntitySession } from './entity-database';
import { HookWriter } from './hook.writer';
import { validateRow } from './validate-row';

/** An entity's table, as a load sees it. */
export function entityTarget(
  dataSource: DataSource,
  metadata: EntityMetadata,
  { validate, hooks }: EntityImportOptions,
): Target {
  const database = databaseOf(dataSource);
  const columns = metadata.columns
    .filter((column) => column.isInsert && !column.isVirtualProperty && !column.asExpression)
    .map((column) => entityColumn(column, metadata, dataSource.driver, database.kind));

  const indices = metadata.indices.filter(({ isUnique, where }) => isUnique && !where);
  const unique = [
    metadata.primaryColumns,
    ...[...metadata.uniques, ...indices].map((key) => key.columns),
  ];
  const keys = unique.flatMap((key) => {
    const found = key.flatMap(
      (part) => columns.find(({ name }) => name === part.databaseName) ?? [],
    );
    return found.length > 0 && found.length === key.length ? [found] : [];
  });
  const family = [metadata, ...metadata.childEntityMetadatas];
  const isChild = metadata.tableType === 'entity-child';
  return {
    label: metadata.name,
    database,
    path: metadata.tablePath.split('.'),
    columns,
    keys,
    own: isChild ? family.map(({ discriminatorValue }) => String(discriminatorValue)) : undefined,
    check: validate ? (row) => validateRow(metadata, row) : undefined,
    // Only `save` keeps the table of a tree's ancestors.
    writer:
      hooks || metadata.treeType === 'closure-table'
        ? (session, key) => new HookWriter(session as EntitySession, metadata, key, hooks === true)
        : undefined,
  };
}
