import { Injectable } from '@nestjs/common';
import { ModulesContainer } from '@nestjs/core';
import { NestwrightError } from '@nestwright/kit';
import { mayBeRounded } from '@nestwright/kit/internal';
import { entityBatches, replicaManager, viewRecords } from '@nestwright/kit/internal/database';
import { appDataSources } from '@nestwright/kit/typeorm';
import type {
  DataSource,
  FindManyOptions,
  ObjectLiteral,
  Repository,
  SelectQueryBuilder,
} from 'typeorm';
import type { Class } from '../decorators/member-store';
import { FieldOptions } from '../field.options';

interface Selection {
  where?: object;
  /** Paths such as `project.tenant`. */
  relations?: readonly string[];
  /** Also loads the eager relations, on which getters may rely. */
  eager?: boolean;
  offset?: number;
  limit?: number;
}

interface Tree {
  [name: string]: Tree;
}

function relationTree(paths: readonly string[]): Tree {
  const tree: Tree = {};
  for (const path of paths) path.split('.').reduce((node, name) => (node[name] ??= {}), tree);
  return tree;
}

/** TypeORM takes rows whose keys round to one number for one row, so some would be missing. */
function assertExactKeys({ metadata }: Repository<ObjectLiteral>, rows: ObjectLiteral[]): void {
  for (const column of metadata.primaryColumns) {
    const keys = rows.map((row): unknown => column.getEntityValue(row));
    if (!keys.some(mayBeRounded)) continue;
    throw new NestwrightError(
      'FIELD_KEY_INEXACT',
      `${metadata.name}.${column.propertyPath} has integers beyond 2^53, which are rounded as ` +
        'they are read. Store such keys as text.',
    );
  }
}

/** Reads an entity's rows in batches, by key, so that memory does not grow with the table. */
@Injectable()
export class EntityRows {
  constructor(
    private readonly app: ModulesContainer,
    private readonly options: FieldOptions,
  ) {}

  isStored(type: Class): boolean {
    return this.dataSourceOf(type) !== undefined;
  }

  repository(type: Class): Repository<ObjectLiteral> {
    const dataSource = this.dataSourceOf(type);
    if (dataSource) return replicaManager(dataSource).getRepository<ObjectLiteral>(type);
    throw new NestwrightError(
      'FIELD_ENTITY_UNKNOWN',
      `${type.name} is in no data source. Add it to TypeOrmModule's entities.`,
    );
  }

  async *stream(
    type: Class,
    { where, relations = [], eager = false, offset = 0, limit = Infinity }: Selection,
  ): AsyncGenerator<ObjectLiteral> {
    const repository = this.repository(type);
    const select = (options: FindManyOptions): SelectQueryBuilder<ObjectLiteral> => {
      const query = repository.createQueryBuilder('e').setFindOptions({ ...options, where });
      for (const { propertyPath } of repository.metadata.primaryColumns)
        query.addOrderBy(`e.${propertyPath}`);
      return query;
    };
    const whole = { relations: relationTree(relations), loadEagerRelations: eager };
    const slice = select({ loadEagerRelations: false })
      .offset(offset)
      .limit(Math.min(limit, Number.MAX_SAFE_INTEGER));
    if (repository.metadata.primaryColumns.length === 0) return yield* viewRecords(slice);

    // A condition on a to-many relation joins it, which repeats keys.
    for (const { propertyPath } of repository.metadata.primaryColumns)
      slice.addGroupBy(`e.${propertyPath}`);
    for await (const narrow of entityBatches(slice)) {
      const rows = await narrow(select(whole)).getMany();
      assertExactKeys(repository, rows);
      yield* rows;
    }
  }

  private dataSourceOf(type: Class): DataSource | undefined {
    const all = appDataSources(this.app);
    return [all.get(this.options.dataSource ?? 'default'), ...all.values()].find((one) =>
      one?.hasMetadata(type),
    );
  }
}
