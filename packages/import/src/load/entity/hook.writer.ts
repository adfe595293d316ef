import { isDeepStrictEqual } from 'node:util';
import { messageOf } from '@nestwright/kit';
import type { EntityMetadata, ObjectLiteral } from 'typeorm';
import { placeholder, quote } from '../database/database';
import { isMysqlShape } from '../map/native-types';
import type { MappedRow } from '../map/row.mapper';
import { RowError, type Fault } from '../row.error';
import type { TargetColumn } from '../target';
import { isRefusal, refusalFault } from '../write/refusal';
import { attempt } from '../write/savepoint';
import type { TableWriter } from '../write/table.writer';
import type { EntityColumn } from './entity-column';
import type { EntitySession } from './entity-database';
import { assignRow, unsetUnread } from './entity-relations';
import { exactParametersOf, withExactParameters, type ExactParameters } from './exact-parameters';
import { insertEntity } from './insert-entity';

/** Saves each row as an entity, so that its hooks and the subscribers run. */
export class HookWriter implements TableWriter {
  constructor(
    private readonly session: EntitySession,
    private readonly metadata: EntityMetadata,
    private readonly key: TargetColumn[],
    private readonly listeners: boolean,
  ) {}

  async write(rows: readonly MappedRow[], goOn: boolean): Promise<Fault[]> {
    const faults: Fault[] = [];
    for (const row of rows) {
      const error = await attempt(this.session, () => this.save(row));
      if (!error) continue;
      faults.push(this.faultOf(error, row));
      if (!goOn) break;
    }
    return faults;
  }

  private faultOf(error: Error, row: MappedRow): Fault {
    if (error instanceof RowError) return error.fault;
    if (isRefusal(error)) return refusalFault(error, row);
    if ('driverError' in error) throw error;
    return row.shape.mapper.fault(
      'IMPORT_ROW_REFUSED',
      row,
      [],
      `a hook says: ${messageOf(error)}`,
    );
  }

  private async save(row: MappedRow): Promise<void> {
    const { manager } = this.session;
    const found = await this.find(row);
    this.assertSavable(row, found === null);
    if (found) unsetUnread(found, this.metadata);
    const type = this.typeOf(row);
    const entity = found ?? (type.create() as object);
    await assignRow(entity, row, this.metadata, manager);
    const exact = exactParametersOf(row);
    await withExactParameters(manager.connection.driver, exact, () =>
      found
        ? manager.save(this.metadata.target, entity, { listeners: this.listeners })
        : insertEntity(this.session, type, entity, {
            keepsId: row.shape.given.some(({ serial }) => serial),
            listeners: this.listeners,
          }),
    );
    if (found) await this.writeFractions(entity, row, exact);
  }

  /** Of the entities that share a table, the one that the row names. */
  private typeOf({ shape, values }: MappedRow): EntityMetadata {
    const value = values[shape.columns.findIndex(({ role }) => role === 'discriminator')];
    const { childEntityMetadatas: children } = this.metadata;
    return (
      children.find((one) => String(one.discriminatorValue) === String(value)) ?? this.metadata
    );
  }

  private assertSavable({ shape, values, ...row }: MappedRow, isNew: boolean): void {
    if (this.session.kind !== 'mysql') return;
    for (const column of shape.given) {
      const value = values[shape.columns.indexOf(column)];
      const isRenumbered = isNew && column.serial && value === 0;
      if (!isRenumbered && !(isMysqlShape(column.type) && Buffer.isBuffer(value))) continue;
      const why = isRenumbered
        ? 'MySQL would renumber it when hooks run'
        : 'a shape must be well-known text when hooks run';
      throw new RowError(shape.mapper.fault('IMPORT_ROW_REFUSED', row, [column], why));
    }
  }

  /** `save` compares times as `Date`s, and so misses a change in their last digits. */
  private async writeFractions(
    entity: ObjectLiteral,
    { shape, values }: MappedRow,
    exact: ExactParameters,
  ): Promise<void> {
    const { kind } = this.session;
    const times = [...exact.values()].filter(
      ({ column, value, parameter }) =>
        (column.item ?? column).kind === 'datetime' &&
        parameter !== null &&
        column.updatable &&
        !column.role &&
        isDeepStrictEqual(column.metadata.getEntityValue(entity), value),
    );
    if (times.length === 0 || kind === 'sqlite') return;
    const parameters: unknown[] = [];
    const term = ({ name }: TargetColumn, operator: string, value: unknown): string =>
      `${quote(kind, name)} ${operator} ${placeholder(kind, parameters.push(value))}`;
    const set = times.map(({ column, parameter }) => term(column, '=', parameter));
    const key = this.key.map((column) => term(column, '=', values[shape.columns.indexOf(column)]));
    const differs = times.map(({ column, parameter }) => term(column, '<>', parameter));
    await this.session.query(
      `UPDATE ${quote(kind, ...this.metadata.tablePath.split('.'))} SET ${set.join(', ')} ` +
        `WHERE ${key.join(' AND ')} AND (${differs.join(' OR ')})`,
      parameters,
    );
  }

  private async find(row: MappedRow): Promise<ObjectLiteral | null> {
    if (this.key.length === 0) return null;
    const { manager, kind } = this.session;
    const { shape, values } = row;
    const query = manager
      .createQueryBuilder<ObjectLiteral>(this.metadata.target, 'found')
      .callListeners(this.listeners)
      // As `findOne` does, this joins the eager relations.
      .setFindOptions({ withDeleted: true, relationLoadStrategy: 'join' });
    const wanted = this.key.map((column) => values[shape.columns.indexOf(column)]);
    this.key.forEach(({ name }, n) => {
      query.andWhere(`${quote(kind, 'found', name)} = :key${n}`, { [`key${n}`]: wanted[n] });
    });
    const found = await query.getOne();
    const differs = (this.key as EntityColumn[]).some(({ metadata, kind: holds }, n) => {
      const stored: unknown = found && metadata.getEntityValue(found, true);
      return (
        kind === 'mysql' && holds === 'text' && typeof stored === 'string' && stored !== wanted[n]
      );
    });
    if (!differs) return found;
    const why = 'the collation cannot tell it from the key of another row';
    throw new RowError(shape.mapper.fault('IMPORT_ROW_REFUSED', row, this.key, why));
  }
}
