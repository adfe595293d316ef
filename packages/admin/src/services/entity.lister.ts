import { Injectable, type Type } from '@nestjs/common';
import { Grid, type ListResult, type PageLimits, type UiRequest } from '@nestwright/ui';
import { AdminOptions, type Where } from '../admin.options';
import { forSerializer, withoutExcluded } from '../read/without-excluded';
import { ModelRegistry } from './model.registry';
import { RecordFinder } from './record.finder';

/** What `EntityLister.list()` takes besides the request. */
export interface ListOptions<Entity> extends PageLimits {
  /** Narrows the rows, on top of the module's `scope`. */
  where?: Where<Entity>;
}

/** The list API, for a controller of the app's own. */
@Injectable()
export class EntityLister {
  /** @internal */
  constructor(
    private readonly options: AdminOptions,
    private readonly models: ModelRegistry,
    private readonly records: RecordFinder,
  ) {}

  /**
   * Answers the request's `page`, `limit`, `sortBy`, `search` and `filter.*` with the entity's
   * fields, less those marked `@Exclude()`. It does not check access: that is the controller's job.
   */
  async list<Entity extends object>(
    entity: Type<Entity>,
    request: UiRequest,
    options: ListOptions<Entity> = {},
  ): Promise<ListResult<Partial<Entity>>> {
    const {
      where,
      defaultLimit = this.options.pageSize,
      maxLimit = this.options.maxPageSize,
    } = options;
    const model = this.models.modelOf(entity);
    const source = await this.records.uncheckedSource(request, withoutExcluded(model), where);
    const result = await new Grid(source.lagging(), request, { defaultLimit, maxLimit }).list();
    return { ...result, data: result.data.map((row) => forSerializer(model, row)) };
  }
}
