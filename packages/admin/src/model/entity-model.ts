import type { Type } from '@nestjs/common';
import { titleFieldOf, type EntityDescriptor, type FieldReader } from '@nestwright/field';
import { NestwrightError } from '@nestwright/kit';
import { kebabCase } from '@nestwright/kit/internal';
import { guardSqlite, requireDialect, type Dialect } from '@nestwright/kit/internal/database';
import type { RouteIdentityResolver } from '@nestwright/route-identity';
import type { DataSource, EntityMetadata, ObjectLiteral } from 'typeorm';
import {
  declaredFields,
  isCollection,
  type AdminField,
  type Column,
  type Relation,
  type RelationField,
} from './admin-field';

export interface ModelServices {
  reader: FieldReader;
  identities: RouteIdentityResolver;
  modelOf(type: Type): EntityModel;
}

/** What the admin knows of one entity class. */
export class EntityModel {
  readonly metadata: EntityMetadata;
  /** Without the to-many relations, which a grid does not show. */
  readonly fields: readonly AdminField[];
  readonly collections: readonly RelationField[];
  /** The text column that names a record. */
  readonly titleField?: AdminField;
  /** Its segment in URLs. */
  readonly slug: string;
  readonly dialect: Dialect;

  constructor(
    readonly type: Type<ObjectLiteral>,
    readonly source: { name: string; dataSource: DataSource },
    /** Present if the entity has pages. */
    readonly meta: EntityDescriptor | undefined,
    readonly services: ModelServices,
  ) {
    this.dialect = requireDialect(
      source.dataSource,
      'ADMIN_DATABASE_UNSUPPORTED',
      `The admin of ${type.name}`,
    );
    guardSqlite(source.dataSource);
    this.metadata = source.dataSource.getMetadata(type);
    const all = declaredFields(services.reader, { type, metadata: this.metadata });
    this.collections = all.filter(isCollection);
    this.fields = all.filter((field) => !isCollection(field));
    this.slug = kebabCase(type.name, 'asciiJoinedAcronyms');

    const stored = this.fields.filter(({ column }) => column);
    const title = titleFieldOf(stored.map(({ descriptor }) => descriptor));
    this.titleField = stored.find(({ descriptor }) => descriptor === title);
  }

  get label(): string {
    return this.meta?.label ?? this.type.name;
  }

  /** The relations that a record's id is made from. */
  get parents(): string[] {
    return this.services.identities.parentsOf(this.type, { dataSource: this.source.name });
  }

  /** The relations to load so that every field can be shown and linked. */
  get relations(): string[] {
    const related = this.fields.flatMap(({ name, relation }) =>
      relation ? [name, ...this.targetOf(relation).parents.map((path) => `${name}.${path}`)] : [],
    );
    return [...new Set([...this.parents, ...related])].sort();
  }

  targetOf(relation: Relation): EntityModel {
    return this.services.modelOf(relation.inverseEntityMetadata.target as Type);
  }

  /** A property's value as the database takes it for that column. */
  toStored(column: Column, value: unknown): unknown {
    return this.source.dataSource.driver.preparePersistentValue(value, column) ?? null;
  }

  /** What a foreign key's column stores to lead to this record. */
  keyFor({ referencedColumn }: Column, related: object): unknown {
    const key = referencedColumn as Column;
    return this.toStored(key, key.getEntityValue(related));
  }

  /** Undefined for a record that no URL can address, such as one whose parent is null. */
  idOf(record: object): string | undefined {
    try {
      return this.services.identities.entityIdOf(record, { dataSource: this.source.name });
    } catch (error) {
      if (error instanceof NestwrightError) return undefined;
      throw error;
    }
  }

  /** Its own `toString()`, else its title field, else its id. */
  titleOf(record: object): string {
    const own =
      record.toString === Object.prototype.toString
        ? this.titleField?.read(record)
        : (record as Date).toString();
    return (
      (typeof own === 'string' && own.trim()) ||
      `${this.type.name} ${this.idOf(record) ?? ''}`.trim()
    );
  }
}
