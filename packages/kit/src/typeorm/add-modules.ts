import type { Type } from '@nestjs/common';
import type { DataSource, MixedList } from 'typeorm';
import { NestwrightError } from '../errors/nestwright.error';
import { typeOrmLists } from './type-orm-lists';

function joined<T>(own: MixedList<T> | undefined, added: T[]): T[] {
  return [...new Set([...Object.values(own ?? []), ...added])];
}

/**
 * Adds the entities and migrations of these kit modules, and of those they require, to a data
 * source's own. For the data source that the TypeORM CLI loads.
 */
export function addModules(dataSource: DataSource, ...modules: Type[]): DataSource {
  if (dataSource.isInitialized) {
    throw new NestwrightError(
      'KIT_DATA_SOURCE',
      'addModules() got a data source that has read its lists already. Call it before initialize().',
    );
  }
  const { options } = dataSource;
  const { entities, migrations } = typeOrmLists(...modules);
  return dataSource.setOptions({
    entities: joined(options.entities, entities),
    migrations: joined(options.migrations, migrations),
  });
}
