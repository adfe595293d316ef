import { ForbiddenException, Injectable } from '@nestjs/common';
import type { UiRequest } from '@nestwright/ui';
import type { ObjectLiteral } from 'typeorm';
import type { EntityModel } from '../model/entity-model';
import { dependentsOf, type Dependent } from '../read/dependents';
import { EntityQuery } from '../read/entity-query';
import { AdminAccess } from './admin.access';
import { RecordFinder } from './record.finder';

const BATCH = 200;

function identityOf({ metadata }: EntityModel, record: ObjectLiteral): string {
  const key = metadata.primaryColumns.map((column) => String(column.getEntityValue(record, true)));
  return JSON.stringify([metadata.tablePath, ...key]);
}

function refusal(): ForbiddenException {
  return new ForbiddenException(
    'ADMIN_CASCADE_REFUSED: Deleting this would also delete or change records that you may not. Ask someone who may.',
  );
}

/** Keeps a delete from reaching, through the database's cascades, records that the request may not change. */
@Injectable()
export class CascadeChecker {
  constructor(
    private readonly records: RecordFinder,
    private readonly access: AdminAccess,
  ) {}

  async assertDeletable(
    request: UiRequest,
    model: EntityModel,
    record: ObjectLiteral,
  ): Promise<void> {
    if (model.metadata.deleteDateColumn) return;
    await this.follow(request, model, [record], new Set([identityOf(model, record)]));
  }

  /** `deleted` has the records that are known to go, which ends a circle. */
  private async follow(
    request: UiRequest,
    model: EntityModel,
    records: readonly ObjectLiteral[],
    deleted: Set<string>,
  ): Promise<void> {
    for (const dependent of dependentsOf(model)) {
      await this.assertInScope(request, dependent, records);
      for await (const batch of this.batchesOf(dependent, records)) {
        const reached = batch.filter((one) => !deleted.has(identityOf(dependent.model, one)));
        for (const one of reached) {
          if (!(await this.access.can(request, dependent.model, dependent.effect, one)))
            throw refusal();
        }
        if (dependent.effect !== 'delete' || reached.length === 0) continue;
        for (const one of reached) deleted.add(identityOf(dependent.model, one));
        await this.follow(request, dependent.model, reached, deleted);
      }
    }
  }

  private async assertInScope(
    request: UiRequest,
    dependent: Dependent,
    records: readonly ObjectLiteral[],
  ): Promise<void> {
    const { model } = dependent;
    const all = await dependent.referringTo(new EntityQuery(model, []), records).count();
    if (all === 0) return;
    if (!(await this.access.can(request, model, 'read'))) throw refusal();
    const scoped = new EntityQuery(model, await this.records.scopesOf(request, model));
    if ((await dependent.referringTo(scoped, records).count()) < all) throw refusal();
  }

  private async *batchesOf(
    dependent: Dependent,
    records: readonly ObjectLiteral[],
  ): AsyncGenerator<ObjectLiteral[]> {
    for (let offset = 0; ; offset += BATCH) {
      const query = new EntityQuery(dependent.model, []);
      // The database's cascade does not spare a row that is deleted softly.
      query.builder.withDeleted().limit(BATCH).offset(offset);
      const batch = await dependent.referringTo(query, records).sorted({ sortBy: [] }).records();
      if (batch.length === 0) return;
      yield batch;
    }
  }
}
