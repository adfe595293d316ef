import {
  Injectable,
  Logger,
  NotFoundException,
  type OnModuleInit,
  type Type,
} from '@nestjs/common';
import { ModulesContainer } from '@nestjs/core';
import { EntityMetaRegistry, FieldReader } from '@nestwright/field';
import { appDataSources } from '@nestwright/kit/typeorm';
import { RouteIdentityResolver } from '@nestwright/route-identity';
import { EntitySchema, type DataSource, type EntityMetadata } from 'typeorm';
import { AdminOptions } from '../admin.options';
import { EntityModel, type ModelServices } from '../model/entity-model';
import {
  invalidEntity,
  listingOf,
  nameOf,
  type AdminEntity,
  type EntityType,
} from '../model/listing';

type Source = EntityModel['source'];

/** The schema that an entity without a class was given as, or else one that TypeORM takes for it. */
function schemaOf({ name, connection }: EntityMetadata): EntitySchema {
  const given = Object.values(connection.options.entities ?? []) as Partial<EntitySchema>[];
  const found = given.find(({ options }) => options?.name === name) as EntitySchema | undefined;
  return found ?? new EntitySchema({ name, columns: {} });
}

/** Keeps a model for each entity, and knows which of them have pages. */
@Injectable()
export class ModelRegistry implements OnModuleInit {
  private readonly logger = new Logger('Admin');
  private readonly models = new Map<EntityMetadata, EntityModel>();
  private readonly listings: AdminEntity[];
  private readonly services: ModelServices;
  private browsable: EntityModel[] = [];

  constructor(
    private readonly options: AdminOptions,
    private readonly app: ModulesContainer,
    private readonly entities: EntityMetaRegistry,
    reader: FieldReader,
    identities: RouteIdentityResolver,
  ) {
    this.listings = options.entities.map(listingOf);
    this.services = {
      reader,
      identities,
      infersTitles: this.listings.length > 0,
      modelOf: (metadata) => this.models.get(metadata) ?? this.modelOf(this.typeOf(metadata)),
      hasPages: (metadata) =>
        entities.find(metadata.target as Type)?.adminBrowsable ?? !!this.listingFor(metadata),
    };
  }

  onModuleInit(): void {
    // `@EntityMeta()` may also stand on a class that is not stored.
    const declared = this.entities.browsable().map(({ type }) => type as Type);
    const types = [
      ...declared.filter((type) => this.sourceOf(type)),
      ...this.listings.map(({ entity }) => entity),
    ];
    const models = [...new Set(types.map((type) => this.modelOf(type)))];
    this.browsable = models
      .filter(({ meta }) => meta)
      .sort(
        (a, b) =>
          Number(a.meta?.order) - Number(b.meta?.order) || a.label.localeCompare(b.label, 'en'),
      );
    for (const model of this.browsable) this.check(model);
  }

  /** The entities that have pages, in the order of the menu. */
  all(): readonly EntityModel[] {
    return this.browsable;
  }

  bySlug(slug: string): EntityModel {
    const model =
      this.browsable.find((one) => one.slug === slug) ??
      this.browsable.find((one) => one.slug === `${slug}-entity`);
    if (!model) throw new NotFoundException(`The admin has no entity "${slug}".`);
    return model;
  }

  modelOf(type: EntityType): EntityModel {
    const source = this.sourceOf(type);
    if (!source)
      throw invalidEntity(
        `${nameOf(type)} is in no data source. Add it to TypeOrmModule's entities.`,
      );
    const metadata = source.dataSource.getMetadata(type);
    const listing = this.listingFor(metadata);
    const model =
      this.models.get(metadata) ??
      new EntityModel(
        listing?.entity ?? type,
        source,
        { declared: this.entities.find(metadata.target as Type), listing },
        this.services,
      );
    this.models.set(metadata, model);
    return model;
  }

  private check(model: EntityModel): void {
    const { name, slug, secrets, fields, collections } = model;
    if (slug === 'api') {
      throw invalidEntity(
        `The pages of ${name} would hide the list API. Rename the class, or give it adminBrowsable: false.`,
      );
    }
    const twin = this.browsable.find((other) => other !== model && other.slug === slug);
    if (twin && this.listingFor(model.metadata))
      throw invalidEntity(
        `${name} and ${twin.name} would both be at /${slug}. List only one of them.`,
      );
    if (secrets.length > 0) {
      this.logger.log(
        `ADMIN_FIELDS_LEFT_OUT: ${name} is shown without ${secrets.join(', ')}, which may hold ` +
          `secrets. To add one, name it in { entity: ${name}, fields }.`,
      );
    }
    if (fields.length + collections.length === 0)
      this.logger.warn(`ADMIN_NO_FIELDS: ${model.noFieldsAdvice}`);
  }

  private listingFor(metadata: EntityMetadata): AdminEntity | undefined {
    const { connection: dataSource } = metadata;
    return this.listings.find(
      ({ entity }) => dataSource.hasMetadata(entity) && dataSource.getMetadata(entity) === metadata,
    );
  }

  private typeOf(metadata: EntityMetadata): EntityType {
    return typeof metadata.target === 'function' ? (metadata.target as Type) : schemaOf(metadata);
  }

  /** The module's data source if that has the entity, else the first that does. */
  private sourceOf(type: EntityType): Source | undefined {
    const sources = [...appDataSources(this.app)]
      .filter(([, dataSource]) => dataSource.hasMetadata(type))
      .map(([name, dataSource]: [string, DataSource]) => ({ name, dataSource }));
    return (
      sources.find(({ name }) => name === (this.options.dataSource ?? 'default')) ?? sources[0]
    );
  }
}
