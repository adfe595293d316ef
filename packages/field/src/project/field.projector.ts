import { Injectable } from '@nestjs/common';
import { EntityMetaRegistry } from '../catalog/entity-meta.registry';
import { overlay, type Class } from '../decorators/member-store';
import type { FieldDescriptor } from '../describe/field.descriptor';
import { FieldReader } from '../describe/field.reader';
import { RouteMetaRegistry } from '../routes/route-meta.registry';
import {
  dataTablesColumn,
  gridColumn,
  type DataTablesColumn,
  type FieldGridColumn,
} from './columns';
import { objectSchema, type JsonSchema } from './json-schema';
import { describeOperations, describeSchema, type OpenApiDocument } from './open-api';
import {
  instantSearchWidgets,
  meilisearchSettings,
  type InstantSearchWidget,
  type MeilisearchSettings,
} from './search-index';

/** Gives a class's fields in the shapes that other tools take. */
@Injectable()
export class FieldProjector {
  /** @internal */
  constructor(
    private readonly reader: FieldReader,
    private readonly entities: EntityMetaRegistry,
    private readonly routes: RouteMetaRegistry,
  ) {}

  /** For the grid of `@nestwright/ui`. */
  gridColumns(type: Class, locale?: string): FieldGridColumn[] {
    return this.readable(type).map((field) => gridColumn(field, locale));
  }

  /** For DataTables' `columns` option. */
  dataTablesColumns(type: Class, locale?: string): DataTablesColumn[] {
    return this.readable(type).map((field) => dataTablesColumn(field, locale));
  }

  /** For the parameters of an LLM tool. Getters and methods cannot be given, and are left out. */
  jsonSchema(type: Class, locale?: string): JsonSchema {
    const inputs = this.reader.getDescriptors(type).filter(({ name }) => !(name in type.prototype));
    const meta = this.entities.find(type);
    return overlay(objectSchema(inputs, locale), {
      title: meta?.label ?? type.name,
      description: meta?.description,
    });
  }

  meilisearchSettings(type: Class): MeilisearchSettings {
    return meilisearchSettings(this.reader.getDescriptors(type));
  }

  instantSearchWidgets(type: Class, locale?: string): InstantSearchWidget[] {
    return instantSearchWidgets(this.reader.getDescriptors(type), locale);
  }

  /**
   * Adds routes' descriptions and tags to a Swagger document, and the fields of the `@EntityMeta()`
   * and `more` classes that it has a schema for. What it says already stays.
   */
  describeOpenApi<Document extends OpenApiDocument>(
    document: Document,
    more: readonly Class[] = [],
  ): Document {
    for (const route of this.routes.all()) describeOperations(document, route);
    for (const type of new Set([...this.entities.all().map((entity) => entity.type), ...more])) {
      const schema = document.components?.schemas?.[type.name] as
        Record<string, unknown> | undefined;
      if (schema)
        describeSchema(
          schema,
          this.reader.getDescriptors(type),
          this.entities.find(type)?.description,
        );
    }
    return document;
  }

  private readable(type: Class): FieldDescriptor[] {
    return this.reader.getDescriptors(type).filter(({ writeOnly }) => !writeOnly);
  }
}
