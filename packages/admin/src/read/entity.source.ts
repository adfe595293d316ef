import {
  entityBatches,
  exactSql,
  replicaManager,
  viewRecords,
} from '@nestwright/kit/internal/database';
import type { FacetValue, GridCell, GridColumn, GridSource, ListQuery } from '@nestwright/ui';
import type { ObjectLiteral } from 'typeorm';
import type { Where } from '../admin.options';
import type { AdminField, Column } from '../model/admin-field';
import { asText } from '../model/column-types';
import type { EntityModel } from '../model/entity-model';
import { columnOf } from '../model/grid-columns';
import { recordJson } from '../model/record-json';
import { storedDay } from '../model/transformed';
import { EntityQuery } from './entity-query';
import { isRounded } from './large-integers';
import { blameFilters, blamingFilters } from './refused-values';

export interface SourceContext {
  scopes: readonly Where[];
  locale?: string;
  /** Whether rows may come from a replica, which may not have the latest writes yet. */
  mayLag?: boolean;
  /** Narrows every query further, in a way that a `where` cannot. */
  narrow?: (query: EntityQuery) => EntityQuery;
  linkTo(model: EntityModel, record: object): string | undefined;
}

/** The rows of an entity that one request may see. */
export class EntitySource implements GridSource<ObjectLiteral> {
  readonly columns: readonly GridColumn[];
  private readonly fields: Map<string, AdminField>;

  constructor(
    readonly model: EntityModel,
    private readonly context: SourceContext,
  ) {
    this.columns = model.fields.map((field) => columnOf(model, field, context.locale));
    this.fields = new Map(model.fields.map((field) => [field.name, field]));
  }

  query(): EntityQuery {
    const { model, context } = this;
    const manager = context.mayLag ? replicaManager(model.source.dataSource) : undefined;
    const query = new EntityQuery(model, context.scopes, manager);
    return this.context.narrow?.(query) ?? query;
  }

  /** The same rows for an export or an API, which read where the app reads, on a replica if it has one. */
  lagging(): EntitySource {
    return new EntitySource(this.model, { ...this.context, mayLag: true });
  }

  narrowed(further: (query: EntityQuery) => EntityQuery): EntitySource {
    const narrow = (query: EntityQuery): EntityQuery =>
      further(this.context.narrow?.(query) ?? query);
    return new EntitySource(this.model, { ...this.context, narrow });
  }

  rows(list: ListQuery): Promise<ObjectLiteral[]> {
    const query = this.query().matching(list).sorted(list);
    query.builder.limit(list.limit).offset((list.page - 1) * list.limit);
    return blamingFilters(list, query.records());
  }

  count(list: ListQuery): Promise<number> {
    return blamingFilters(list, this.query().matching(list).count());
  }

  async facet(column: GridColumn, list: ListQuery, limit: number): Promise<FacetValue[]> {
    const found = this.fields.get(column.name) as AdminField;
    const field = { ...found, column: (found.column ?? found.virtualColumn) as Column };
    const query = this.query().matching(list);
    const value = query.expression(column, false);
    const { builder } = query;
    builder
      .select(exactSql(this.model.dialect, field.column, value), 'value')
      .addSelect('COUNT(*)', 'count')
      .groupBy(value);
    builder.orderBy('COUNT(*)', 'DESC').addOrderBy(value).limit(limit);
    const rows = await blamingFilters(list, builder.getRawMany<FacetValue>());

    const values = rows.map((row) => {
      const value = this.hydrate(row.value, field.column);
      return {
        value:
          column.type === 'date' ? storedDay(field.column, value) : asText(field.column, value),
        count: Number(row.count),
      };
    });
    return field.relation
      ? this.withTitles(this.model.targetOf(field.relation), field.column, values)
      : values;
  }

  async *stream(list: ListQuery): AsyncGenerator<ObjectLiteral> {
    const source = this.lagging();
    const { builder } = source.query().matching(list).sorted(list);
    try {
      if (this.model.metadata.primaryColumns.length === 0) return yield* viewRecords(builder);
      for await (const narrow of entityBatches(builder)) {
        const query = source.query().sorted(list);
        narrow(query.builder);
        yield* await query.records();
      }
    } catch (error) {
      throw blameFilters(list, error);
    }
  }

  cell(record: ObjectLiteral, { name }: GridColumn): GridCell {
    const field = this.fields.get(name);
    const value = field?.read(record);
    if (!field?.relation || !value) return { value: asText(field?.column, value) };
    const target = this.model.targetOf(field.relation);
    return { value: target.titleOf(value), url: this.context.linkTo(target, value) };
  }

  toJson(record: ObjectLiteral): object {
    return recordJson(this.model, record);
  }

  urlOf(record: ObjectLiteral): string | undefined {
    return this.context.linkTo(this.model, record);
  }

  private hydrate(value: unknown, column: Column): unknown {
    if (value === null) return null;
    const hydrated: unknown = this.model.source.dataSource.driver.prepareHydratedValue(
      value,
      column,
    );
    return isRounded(column, hydrated) ? value : hydrated;
  }

  private async withTitles(
    target: EntityModel,
    { referencedColumn }: Column,
    values: FacetValue[],
  ): Promise<FacetValue[]> {
    const keys = values.flatMap(({ value }) => value ?? []);
    if (!referencedColumn || keys.length === 0) return values;
    const query = new EntityQuery(target, []);
    query.builder.where(`${query.builder.alias}.${referencedColumn.propertyPath} IN (:...keys)`, {
      keys,
    });
    const records = await query.records(target.parents);
    const titles = new Map(
      records.map((record) => [
        String(referencedColumn.getEntityValue(record)),
        target.titleOf(record),
      ]),
    );
    return values.map((one) => ({ ...one, label: titles.get(String(one.value)) }));
  }
}
