import type { Type } from '@nestjs/common';
import {
  titleFieldOf,
  type EntityDescriptor,
  type FieldReader,
  type FieldSettings,
} from '@nestwright/field';
import { NestwrightError } from '@nestwright/kit';
import { kebabCase, writeOnlyColumns } from '@nestwright/kit/internal';
import { guardSqlite, requireDialect, type Dialect } from '@nestwright/kit/internal/database';
import type { RouteIdentityResolver } from '@nestwright/route-identity';
import type { DataSource, EntityMetadata, ObjectLiteral } from 'typeorm';
import {
  classOf,
  declaredFields,
  isCollection,
  type AdminField,
  type Column,
  type Relation,
  type RelationField,
} from './admin-field';
import { isComparable } from './column-types';
import { listedFields, namingFields } from './listed-fields';
import { metaOf, withoutSuffix, type AdminEntity, type EntityType } from './listing';

export interface ModelServices {
  reader: FieldReader;
  identities: RouteIdentityResolver;
  /** Whether an entity with no fields of its own is named by a column such as `name`. */
  infersTitles: boolean;
  modelOf(metadata: EntityMetadata): EntityModel;
  hasPages(metadata: EntityMetadata): boolean;
}

/** Why the admin knows of an entity, unless it is only that another refers to it. */
export interface Declaration {
  declared?: EntityDescriptor;
  listing?: AdminEntity;
}

function settingsIn(listing: AdminEntity | undefined, name: string): FieldSettings | undefined {
  return (
    (Reflect.get(listing?.fields ?? {}, name) as FieldSettings | false | undefined) || undefined
  );
}

/** What the admin knows of one entity. */
export class EntityModel {
  /** The entity as the app names it. An `EntitySchema` stands wherever TypeORM takes a class. */
  readonly type: Type<ObjectLiteral>;
  /** What has its decorators. */
  readonly class: Type;
  readonly name: string;
  readonly metadata: EntityMetadata;
  /** Present if the entity has pages. */
  readonly meta?: EntityDescriptor;
  /** Those that may be shown, without the to-many relations, which a grid does not show. */
  readonly fields: readonly AdminField[];
  /** The same, with the write-only ones among them. */
  readonly formFields: readonly AdminField[];
  readonly collections: readonly RelationField[];
  /** The paths that are no fields because they may hold a secret. */
  readonly secrets: readonly string[];
  /** The text column that names a record. */
  readonly titleField?: AdminField;
  /** Its segment in URLs. */
  readonly slug: string;
  readonly dialect: Dialect;
  /** What a record with no title is called, before its id. */
  readonly noun: string;

  constructor(
    type: EntityType,
    readonly source: { name: string; dataSource: DataSource },
    { declared, listing }: Declaration,
    readonly services: ModelServices,
  ) {
    this.type = type as Type<ObjectLiteral>;
    this.metadata = source.dataSource.getMetadata(type);
    this.class = classOf(this.metadata.target);
    this.name = this.class.name;
    this.dialect = requireDialect(
      source.dataSource,
      'ADMIN_DATABASE_UNSUPPORTED',
      `The admin of ${this.name}`,
    );
    guardSqlite(source.dataSource);
    const meta = listing ? metaOf(listing, this.class) : declared;
    this.meta = meta?.adminBrowsable ? meta : undefined;
    this.noun = listing ? withoutSuffix(this.name) : this.name;
    this.slug = kebabCase(this.name, 'asciiJoinedAcronyms');

    const owner = { reader: services.reader, type: this.class, metadata: this.metadata };
    const all = declaredFields(owner, (name) => settingsIn(listing, name));
    const listed = listing && listedFields(owner, listing, all, (one) => services.hasPages(one));
    all.push(...(listed?.fields ?? []));
    if (all.length === 0 && !meta && services.infersTitles) all.push(...namingFields(owner));
    if (listed) all.sort((a, b) => a.descriptor.order - b.descriptor.order);
    for (const { column, descriptor } of all)
      if (column && descriptor.writeOnly) writeOnlyColumns.add(column);
    this.secrets = listed?.secrets ?? [];
    this.collections = all.filter(isCollection).filter(({ descriptor }) => !descriptor.writeOnly);
    this.formFields = all.filter((field) => !isCollection(field));
    this.fields = this.formFields.filter(({ descriptor }) => !descriptor.writeOnly);

    const stored = this.fields.filter(({ column }) => column);
    // Many records share a default, such as `provider: 'email'`, so it tells none apart.
    const isShared = (field: AdminField): boolean =>
      listed?.fields.includes(field) === true && Boolean(field.column?.default);
    const candidates = [...stored.filter((one) => !isShared(one)), ...stored.filter(isShared)];
    const title = titleFieldOf(candidates.map(({ descriptor }) => descriptor));
    this.titleField = stored.find(({ descriptor }) => descriptor === title);
  }

  get label(): string {
    return this.meta?.label ?? this.noun;
  }

  get isView(): boolean {
    return this.metadata.tableType === 'view';
  }

  /** What tells rows apart: the primary key or, for a view without one, all texts and integers. */
  get identifyingColumns(): Column[] {
    const { primaryColumns, columns } = this.metadata;
    if (primaryColumns.length > 0) return primaryColumns;
    return columns.filter((column) => {
      const { type } = this.services.reader.describe(this.class, column.propertyName);
      return (
        ['string', 'integer', 'number', 'bigint'].includes(type) &&
        isComparable(column) &&
        !column.isVirtualProperty
      );
    });
  }

  /** For an entity that has pages but nothing to show on them. */
  get noFieldsAdvice(): string {
    return (
      `${this.name} has no fields to show. Mark properties with @Field(), or list it in ` +
      `AdminModule.forRoot({ entities: [${this.name}] }) to show its ordinary columns.`
    );
  }

  /** The relations that a record's id is made from. */
  get parents(): string[] {
    if (this.isView) return [];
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
    return this.services.modelOf(relation.inverseEntityMetadata);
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
      const schema = typeof this.metadata.target === 'function' ? undefined : this.type;
      return this.services.identities.entityIdOf(record, { dataSource: this.source.name, schema });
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
      (typeof own === 'string' && own.trim()) || `${this.noun} ${this.idOf(record) ?? ''}`.trim()
    );
  }
}
