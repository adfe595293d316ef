import type { InjectionToken, Provider, Type } from '@nestjs/common';
import type { DataSource, EntitySchema, MigrationInterface } from 'typeorm';
import type { ModuleDefinition } from '../definition/module-definition';
import { NestwrightError } from '../errors/nestwright.error';
import { guardSqlite } from '../internal/database';
import type { AbstractKitOptions } from '../options/abstract-kit.options';
import { explainMissingTables } from './explain-missing-tables';
import { nestTypeOrm } from './typeorm-peers';

/** The data source that a module's entities are to join, by name and as the app provides it. */
interface Choice {
  name: string;
  dataSource?: DataSource;
}

export type JoinedDataSource = Required<Choice>;

/** Modules that an app has sent to another data source, and that must stay out of their default. */
const redirected = new WeakSet<ModuleDefinition>();

const entitiesOf = ({ contents }: ModuleDefinition): (Type | EntitySchema)[] =>
  contents.entities as (Type | EntitySchema)[];

function declaredName({ metadata: { entities } }: ModuleDefinition): string {
  return (typeof entities === 'object' ? entities.dataSource : undefined) ?? 'default';
}

function choiceProvider(provide: symbol, name: string): Provider {
  const token = nestTypeOrm().getDataSourceToken(name) as InjectionToken;
  return {
    provide,
    inject: [{ token, optional: true }],
    useFactory: (dataSource?: DataSource): Choice => ({ name, dataSource }),
  };
}

/** Makes `autoLoadEntities` pick up the entities. The repositories are provided separately. */
function register(definition: ModuleDefinition, name: string): void {
  nestTypeOrm().TypeOrmModule.forFeature(entitiesOf(definition), name);
}

/** The providers by which the app's `dataSource` option reaches a module with entities. */
export function chooseDataSource(definition: ModuleDefinition, name: unknown): Provider[] {
  if (!definition.metadata.entities || typeof name !== 'string') return [];
  if (name !== declaredName(definition)) redirected.add(definition);
  register(definition, name);
  return [choiceProvider(definition.tokens.givenDataSource, name)];
}

function join(
  definition: ModuleDefinition,
  options: AbstractKitOptions,
  { name, dataSource }: Choice,
): JoinedDataSource {
  const owner = definition.type.name;
  const fail = (problem: string): NestwrightError =>
    new NestwrightError('KIT_DATA_SOURCE', `${owner} ${problem}.`);
  if ((options.dataSource ?? name) !== name) {
    throw fail(
      'gets dataSource from a factory, which is too late for its entities. Put it beside useFactory in forRootAsync()',
    );
  }
  if (!dataSource) {
    throw fail(
      `has entities, but the app has no data source "${name}". Add TypeOrmModule.forRoot({ …, autoLoadEntities: true })`,
    );
  }
  if (!dataSource.isInitialized) {
    if (definition.contents.migrations.length === 0) return { name, dataSource };
    // Initialising replaces the data source's list of migrations.
    throw fail(`has migrations, which cannot join "${name}" while it has manualInitialization`);
  }
  const entities = entitiesOf(definition);
  if (!entities.every((entity) => dataSource.hasMetadata(entity))) {
    throw fail(
      `has entities that the data source "${name}" does not know. Give it autoLoadEntities: true, or spread typeOrmLists(${owner}) into its options`,
    );
  }

  for (const Migration of definition.contents.migrations) {
    if (dataSource.migrations.some((known) => known.constructor === Migration)) continue;
    dataSource.migrations.push(new Migration() as MigrationInterface);
  }
  guardSqlite(dataSource);
  explainMissingTables(dataSource, owner, entities);
  return { name, dataSource };
}

/** Joins a module's entities and migrations to their data source, and provides the repositories. */
export function persistenceProviders(definition: ModuleDefinition): Provider[] {
  if (!definition.metadata.entities) return [];
  const { tokens, type } = definition;
  const name = declaredName(definition);
  const declared = Symbol(`${type.name} declared data source`);
  if (!redirected.has(definition)) register(definition, name);

  return [
    choiceProvider(declared, name),
    {
      provide: tokens.dataSource,
      inject: [tokens.options, declared, { token: tokens.givenDataSource, optional: true }],
      useFactory: (options: AbstractKitOptions, byModule: Choice, byApp?: Choice) =>
        join(definition, options, byApp ?? byModule),
    },
    // Under the declared name, so that the module's own code finds them wherever they joined.
    ...entitiesOf(definition).map((entity) => ({
      provide: nestTypeOrm().getRepositoryToken(entity, name) as InjectionToken,
      inject: [tokens.dataSource],
      useFactory: ({ dataSource }: JoinedDataSource) =>
        dataSource.hasMetadata(entity) && dataSource.getMetadata(entity).treeType
          ? dataSource.getTreeRepository(entity)
          : dataSource.getRepository(entity),
    })),
  ];
}
