import {
  Controller,
  Get,
  Header,
  NotFoundException,
  Param,
  Req,
  type StreamableFile,
} from '@nestjs/common';
import { BrowserRoute, RouteName } from '@nestwright/kit';
import {
  Grid,
  Page,
  RequireAccess,
  type GridSource,
  type PageResult,
  type UiRequest,
} from '@nestwright/ui';
import { AdminOptions } from '../admin.options';
import type { EntityModel } from '../model/entity-model';
import { titlesOnly } from '../read/titles-only';
import { AdminAccess, type Verb } from '../services/admin.access';
import { AdminLinks } from '../services/admin.links';
import { ModelRegistry } from '../services/model.registry';
import { RecordDetails } from '../services/record.details';
import { localeOf, RecordFinder } from '../services/record.finder';

@Controller(':entity')
@RequireAccess(AdminOptions, 'admin.read')
export class AdminGridController {
  constructor(
    private readonly options: AdminOptions,
    private readonly models: ModelRegistry,
    private readonly records: RecordFinder,
    private readonly details: RecordDetails,
    private readonly access: AdminAccess,
    private readonly links: AdminLinks,
  ) {}

  @Get()
  @RouteName('admin_list')
  @Page('@Admin/list.njk')
  async list(@Req() request: UiRequest, @Param('entity') slug: string): Promise<PageResult> {
    const model = this.models.bySlug(slug);
    const grid = await this.grid(request, model, 'read');
    return grid.page({
      title: model.label,
      subtitle: model.meta?.description,
      advice: model.fields.length === 0 && model.noFieldsAdvice,
      breadcrumbs: this.links.breadcrumbs(model),
      newUrl:
        (await this.access.can(request, model, 'create')) && this.links.toEntity(model, 'new'),
      exportUrl:
        (await this.access.can(request, model, 'export')) && this.links.toEntity(model, 'export'),
    });
  }

  @Get('export.csv')
  @RouteName('admin_export')
  @BrowserRoute()
  @Header('Cache-Control', 'no-store')
  async export(@Req() request: UiRequest, @Param('entity') slug: string): Promise<StreamableFile> {
    return (await this.grid(request, this.models.bySlug(slug), 'export')).csv(slug);
  }

  @Get('records/:entityId/related/:field')
  @RouteName('admin_related')
  @Page('@Admin/list.njk')
  async related(
    @Req() request: UiRequest,
    @Param('entity') slug: string,
    @Param('entityId') id: string,
    @Param('field') name: string,
  ): Promise<PageResult> {
    const model = this.models.bySlug(slug);
    const record = await this.records.require(request, model, id, 'read');
    const field = model.collections.find((one) => one.name === name);
    if (!field) throw new NotFoundException(`${model.label} has no to-many relation "${name}".`);
    const target = model.targetOf(field.relation);
    await this.access.assert(request, target, 'read');

    const members = await this.details.members(request, { model, record, field });
    const title = field.label(localeOf(request));
    return this.gridOn(target.meta ? members : titlesOnly(members), request).page({
      title,
      subtitle: `Of ${model.titleOf(record)}`,
      breadcrumbs: this.links.breadcrumbs(model, record, title),
    });
  }

  private async grid(request: UiRequest, model: EntityModel, verb: Verb): Promise<Grid> {
    await this.access.assert(request, model, verb);
    return this.gridOn(await this.records.source(request, model), request);
  }

  private gridOn(source: GridSource, request: UiRequest): Grid {
    const limits = { defaultLimit: this.options.pageSize, maxLimit: this.options.maxPageSize };
    return new Grid(source, request, limits);
  }
}
