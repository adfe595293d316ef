import type { EntityMetadata, ObjectLiteral } from 'typeorm';
import type { Column } from '../model/admin-field';
import type { EntityModel } from '../model/entity-model';
import type { EntityQuery } from './entity-query';

/** An entity whose rows the database deletes or changes when a row that they refer to is deleted. */
export interface Dependent {
  model: EntityModel;
  effect: 'delete' | 'edit';
  /** Narrows a query on it to the rows that refer to one of these records. */
  referringTo(query: EntityQuery, records: readonly ObjectLiteral[]): EntityQuery;
}

const EFFECTS: Record<string, Dependent['effect'] | undefined> = {
  CASCADE: 'delete',
  'SET NULL': 'edit',
  DEFAULT: 'edit',
  'SET DEFAULT': 'edit',
};

/** Narrows a query to the rows whose `columns` hold the `keys` of one of these records. */
function holdingKeys(
  query: EntityQuery,
  { alias, columns }: { alias: string; columns: readonly Column[] },
  {
    model,
    keys,
    records,
  }: { model: EntityModel; keys: readonly Column[]; records: readonly ObjectLiteral[] },
): EntityQuery {
  const { builder } = query;
  const alternatives = records.map((record) => {
    const tests = keys.map((key, index) => {
      const stored = model.toStored(key, key.getEntityValue(record));
      const column = builder.escape(String(columns[index]?.databaseName));
      return `${builder.escape(alias)}.${column} = ${query.bind(stored as string)}`;
    });
    return `(${tests.join(' AND ')})`;
  });
  builder.andWhere(`(${alternatives.join(' OR ')})`);
  return query;
}

function dependentsIn(other: EntityMetadata, model: EntityModel): Dependent[] {
  const isTarget = ({ tablePath }: EntityMetadata): boolean =>
    tablePath === model.metadata.tablePath;
  const modelOfOther = (): EntityModel => model.services.modelOf(other);

  const byForeignKey = other.foreignKeys.flatMap((foreignKey): Dependent[] => {
    const { referencedEntityMetadata, referencedColumns: keys, columns, onDelete } = foreignKey;
    const effect = EFFECTS[onDelete ?? ''];
    if (!effect || !isTarget(referencedEntityMetadata)) return [];
    const referringTo: Dependent['referringTo'] = (query, records) =>
      holdingKeys(query, { alias: query.builder.alias, columns }, { model, keys, records });
    return [{ model: modelOfOther(), effect, referringTo }];
  });

  // A link is the data of the record on the side that has the join table.
  const byLink = other.manyToManyRelations
    .filter(({ isOwning, inverseEntityMetadata }) => isOwning && isTarget(inverseEntityMetadata))
    .map(({ propertyPath }): Dependent => {
      const keys = model.metadata.primaryColumns;
      const referringTo: Dependent['referringTo'] = (query, records) => {
        query.builder.innerJoin(`${query.builder.alias}.${propertyPath}`, 'linked');
        return holdingKeys(query, { alias: 'linked', columns: keys }, { model, keys, records });
      };
      return { model: modelOfOther(), effect: 'edit', referringTo };
    });
  return [...byForeignKey, ...byLink];
}

/** The entities that deleting a row of this one reaches directly, as far as TypeORM knows. */
export function dependentsOf(model: EntityModel): Dependent[] {
  return model.source.dataSource.entityMetadatas
    .filter(({ tableType }) => tableType === 'regular')
    .flatMap((other) => dependentsIn(other, model));
}
