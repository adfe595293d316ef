import type { Type } from '@nestjs/common';
import type { ModuleRef } from '@nestjs/core';
import { NestwrightError, requirePeer } from '@nestwright/kit';
import type { DataSource, EntityMetadata } from 'typeorm';

export function findDataSource(modules: ModuleRef, name: string = 'default'): DataSource {
  const { getDataSourceToken } = requirePeer<typeof import('@nestjs/typeorm')>(
    '@nestjs/typeorm',
    'Working with entities',
    __filename,
  );
  try {
    return modules.get<DataSource>(getDataSourceToken(name), { strict: false });
  } catch (cause) {
    throw new NestwrightError(
      'IMPORT_DATA_SOURCE_MISSING',
      `The app has no data source "${name}". Add it with TypeOrmModule.forRoot().`,
      { cause },
    );
  }
}

/** By its class, its class's name, with `Entity` or without, or its table's. */
export function findEntity(dataSource: DataSource, entity: Type | string): EntityMetadata {
  if (dataSource.hasMetadata(entity)) return dataSource.getMetadata(entity);
  if (typeof entity === 'string' && dataSource.hasMetadata(`${entity}Entity`))
    return dataSource.getMetadata(`${entity}Entity`);
  const known = dataSource.entityMetadatas.map(({ name }) => name).join(', ') || 'none';
  throw new NestwrightError(
    'IMPORT_ENTITY_UNKNOWN',
    `The data source has no entity ${typeof entity === 'string' ? entity : entity.name}. ` +
      `Its entities: ${known}.`,
  );
}
