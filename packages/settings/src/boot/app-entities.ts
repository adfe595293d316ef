import type { Type } from '@nestjs/common';
import type { ModulesContainer } from '@nestjs/core';
import { NestwrightError } from '@nestwright/kit';
import { primaryManager } from '@nestwright/kit/internal/database';
import { appDataSources } from '@nestwright/kit/typeorm';
import type { DataSource, ObjectLiteral } from 'typeorm';
import type { EntityFinder, EntityId } from '../types/entity-type';

/** Finds entities in whichever data source of the app has them. */
export class AppEntities implements EntityFinder {
  constructor(private readonly app: ModulesContainer) {}

  idOf(type: Type, entity: object): unknown {
    return Reflect.get(entity, this.find(type).column.propertyName);
  }

  async load(type: Type, id: EntityId): Promise<object | null> {
    const { dataSource, column } = this.find(type);
    // MySQL would take "7x" for 7, and PostgreSQL would fail on it.
    const isWhole =
      column.type === Number ||
      (typeof column.type === 'string' && /int(eger|\d)?$/.test(column.type));
    if (isWhole && !/^-?\d+$/.test(String(id))) return null;
    if (column.type === 'uuid' && !/^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i.test(String(id)))
      return null;
    return primaryManager(dataSource)
      .getRepository<ObjectLiteral>(type)
      .findOneBy({ [column.propertyName]: isWhole ? id : String(id) });
  }

  private find(type: Type): {
    dataSource: DataSource;
    column: { propertyName: string; type: unknown };
  } {
    const dataSource = [...appDataSources(this.app).values()].find((one) => one.hasMetadata(type));
    const [column, second] = dataSource?.getMetadata(type).primaryColumns ?? [];
    if (dataSource && column && !second) return { dataSource, column };
    throw new NestwrightError(
      'SETTINGS_DEFINITION_INVALID',
      `A setting refers to ${type.name}, which must be an entity of one of the app's data sources, with one primary column.`,
    );
  }
}
