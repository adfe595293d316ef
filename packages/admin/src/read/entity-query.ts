import {
  announceLoad,
  applyScope,
  exactSql,
  primaryManager,
  whereKeyIn,
} from '@nestwright/kit/internal/database';
import {
  listConditions,
  type FilterValue,
  type GridColumn,
  type ListQuery,
  type SqlMapping,
} from '@nestwright/ui';
import type { EntityManager, ObjectLiteral, SelectQueryBuilder } from 'typeorm';
import type { Where } from '../admin.options';
import type { AdminField, Column, RelationField } from '../model/admin-field';
import type { EntityModel } from '../model/entity-model';
import { asProperty } from '../model/transformed';
import { loadEagerRelations } from './eager-relations';
import { exactRecords } from './large-integers';

const ROOT = 'e';

/** A record, and one of its relations. */
export interface Holder {
  model: EntityModel;
  record: ObjectLiteral;
  field: RelationField;
}

/** One query on an entity, within its scopes. Relations are joined as they come to be needed. */
export class EntityQuery implements SqlMapping {
  readonly builder: SelectQueryBuilder<ObjectLiteral>;
  readonly dialect: SqlMapping['dialect'];
  private readonly aliases = new Map<string, string>();
  private parameters = 0;

  constructor(
    private readonly model: EntityModel,
    scopes: readonly Where[],
    private readonly manager: EntityManager = primaryManager(model.source.dataSource),
  ) {
    this.builder = manager.createQueryBuilder<ObjectLiteral>(model.type, ROOT);
    this.dialect = model.dialect;
    const owner = { code: 'ADMIN_SCOPE_INVALID', name: model.name };
    for (const scope of scopes) applyScope(this.builder, scope, owner);
  }

  /** The SQL of the columns that tell rows apart. */
  get keys(): string[] {
    return this.model.identifyingColumns.map(({ propertyPath }) => `${ROOT}.${propertyPath}`);
  }

  matching(query: ListQuery): this {
    for (const condition of listConditions(query, this)) this.builder.andWhere(condition);
    return this;
  }

  /** Rows with no value come last on every database, and the key settles ties. */
  sorted({ sortBy }: Pick<ListQuery, 'sortBy'>): this {
    for (const { column, direction } of sortBy) {
      const value = this.expression(column, true);
      const field = this.fieldOf(column);
      const nullable = field.relation ?? field.virtualColumn ?? field.column?.isNullable;
      const mysql = this.dialect === 'mysql';
      if (nullable && mysql && direction === 'ASC') this.builder.addOrderBy(`ISNULL(${value})`);
      this.builder.addOrderBy(value, direction, nullable && !mysql ? 'NULLS LAST' : undefined);
    }
    for (const key of this.keys.filter((one) => !(one in this.builder.expressionMap.orderBys))) {
      this.builder.addOrderBy(key, sortBy.at(-1)?.direction ?? 'ASC');
    }
    return this;
  }

  /** The records, with these to-one relations and the eager ones. */
  async records(relations: readonly string[] = this.model.relations): Promise<ObjectLiteral[]> {
    for (const path of relations) this.builder.addSelect(this.join(path));
    // `afterLoad` hooks wait until the eager relations are there.
    const records = await exactRecords(this.model, this.withHiddenColumns().callListeners(false));
    await loadEagerRelations(this.manager, this.model, records);
    for (const { name, relation } of this.model.fields) {
      if (!relation || !relations.includes(name)) continue;
      const related = records.flatMap(
        (one) => (relation.getEntityValue(one) as object | null) ?? [],
      );
      await loadEagerRelations(this.manager, this.model.targetOf(relation), related);
    }
    await announceLoad(this.manager, this.model.metadata, records);
    return records;
  }

  /** Narrows it to the rows with these primary keys, given as records or id maps. */
  withKeys(records: readonly ObjectLiteral[]): this {
    if (this.model.metadata.primaryColumns.length === 0) return this.like(records[0] ?? {});
    this.builder.andWhereInIds(records.map((record) => this.model.metadata.getEntityIdMap(record)));
    return this;
  }

  /** Narrows it to the rows whose column stores this value. */
  storing(column: Column, stored: unknown): this {
    const name = `value${this.parameters++}`;
    const test = stored === null ? 'IS NULL' : `= :${name}`;
    this.builder.andWhere(`${this.sqlOf(column)} ${test}`, { [name]: stored });
    return this;
  }

  /** Narrows it to the members of another record's to-many relation, which may have no inverse. */
  relatedTo(holder: Holder): this {
    whereKeyIn(this.builder, this.membersOf(holder), 'member');
    return this;
  }

  /** Narrows it to the rows that are not members. */
  unrelatedTo(holder: Holder): this {
    const same = this.model.metadata.primaryColumns.map(
      ({ propertyPath }) => `member.${propertyPath} = ${ROOT}.${propertyPath}`,
    );
    const link = this.membersOf(holder).select('1').andWhere(same.join(' AND '));
    this.builder.andWhere(`NOT EXISTS ${link.getQuery()}`);
    return this;
  }

  withDeleted(): this {
    this.builder.withDeleted();
    return this;
  }

  /** Locks the rows that it reads until the transaction ends. SQLite has one writer anyway. */
  locked(): this {
    if (this.dialect !== 'sqlite') this.builder.setLock('pessimistic_write');
    return this;
  }

  /** Locks the row, and gives what these of its columns store. Undefined if there is none. */
  async lockAndRead(columns: readonly Column[]): Promise<unknown[] | undefined> {
    const builder = this.builder.clone();
    if (this.dialect !== 'sqlite') builder.setLock('pessimistic_write');
    return this.valuesIn(builder, columns);
  }

  /** The record as the app's own `findOne` reads it. */
  async asFound(): Promise<ObjectLiteral | undefined> {
    return (await this.builder.setFindOptions({ loadEagerRelations: true }).getMany())[0];
  }

  /** What these columns of the first row store. */
  async storedValues(columns: readonly Column[]): Promise<unknown[]> {
    return (await this.valuesIn(this.builder, columns)) ?? columns.map(() => null);
  }

  async count(): Promise<number> {
    return Number(
      (await this.builder.select('COUNT(*)', 'count').orderBy().getRawOne<{ count: unknown }>())
        ?.count,
    );
  }

  /** As text, a relation is the title of the record that it leads to. */
  expression(column: Pick<GridColumn, 'name'>, asText: boolean): string {
    const { name, relation, column: stored, virtualColumn } = this.fieldOf(column);
    if (virtualColumn) return `(${virtualColumn.query?.(this.builder.escape(ROOT))})`;
    const title = asText && relation ? this.model.targetOf(relation).titleField : undefined;
    return title ? `${this.join(name)}.${title.name}` : `${ROOT}.${stored?.propertyPath}`;
  }

  bind(value: FilterValue, column?: GridColumn): string {
    const name = `value${this.parameters++}`;
    const stored = column && column.type !== 'date' ? this.fieldOf(column).column : undefined;
    const bound = stored ? this.model.toStored(stored, asProperty(stored, value)) : value;
    // SQLite compares instants as text, and its own defaults have no milliseconds.
    const trimmed =
      value instanceof Date && typeof bound === 'string' ? bound.replace(/\.000$/, '') : bound;
    this.builder.setParameter(name, trimmed);
    // MySQL would compare in double precision, where a stored 0.1 is not 0.1.
    const single = this.dialect === 'mysql' && stored?.type === 'float' && !stored.precision;
    return single ? `CAST(:${name} AS FLOAT)` : `:${name}`;
  }

  private async valuesIn(
    builder: SelectQueryBuilder<ObjectLiteral>,
    columns: readonly Column[],
  ): Promise<unknown[] | undefined> {
    builder.select('1', 'found');
    columns.forEach((column, i) =>
      builder.addSelect(exactSql(this.dialect, column, this.sqlOf(column)), `stored${i}`),
    );
    const row = await builder.getRawOne<Record<string, unknown>>();
    return row && columns.map((_, i) => row[`stored${i}`] ?? null);
  }

  /** For a view, which has no key to find a record by. A fraction may not survive the way back. */
  private like(record: ObjectLiteral): this {
    for (const column of this.model.identifyingColumns) {
      const value: unknown = column.getEntityValue(record);
      if (typeof value === 'string' || Number.isSafeInteger(value))
        this.storing(column, this.model.toStored(column, value));
    }
    return this;
  }

  private sqlOf({ databaseName }: Column): string {
    return `${this.builder.escape(ROOT)}.${this.builder.escape(databaseName)}`;
  }

  private withHiddenColumns(): SelectQueryBuilder<ObjectLiteral> {
    for (const { column } of this.model.fields) {
      if (column?.isSelect === false) this.builder.addSelect(`${ROOT}.${column.propertyPath}`);
    }
    return this.builder;
  }

  private membersOf({ model, record, field }: Holder): SelectQueryBuilder<ObjectLiteral> {
    return this.builder
      .subQuery()
      .from(model.type, 'owner')
      .innerJoin(`owner.${field.name}`, 'member')
      .whereInIds(model.metadata.getEntityIdMap(record));
  }

  private fieldOf({ name }: Pick<GridColumn, 'name'>): AdminField {
    return this.model.fields.find((field) => field.name === name) as AdminField;
  }

  private join(path: string): string {
    const known = this.aliases.get(path);
    if (known) return known;
    // A dot may also lead into an embedded object, which has no alias of its own.
    const parent = this.model.relations.findLast((one) => path.startsWith(`${one}.`));
    const from = parent ? `${this.join(parent)}${path.slice(parent.length)}` : `${ROOT}.${path}`;
    const alias = `r${this.aliases.size}`;
    this.aliases.set(path, alias);
    this.builder.leftJoin(from, alias);
    return alias;
  }
}
