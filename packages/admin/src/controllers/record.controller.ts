import { Controller, Get, Param, Post, Req } from '@nestjs/common';
import { RouteName } from '@nestwright/kit';
import {
  Page,
  redirectTo,
  RequireAccess,
  withStatus,
  type PageResult,
  type UiRequest,
} from '@nestwright/ui';
import { AdminOptions } from '../admin.options';
import { AdminAccess } from '../services/admin.access';
import { AdminLinks } from '../services/admin.links';
import { CascadeChecker } from '../services/cascade.checker';
import { ModelRegistry } from '../services/model.registry';
import { RecordDetails } from '../services/record.details';
import { RecordFinder } from '../services/record.finder';
import { deleteRecord } from '../write/delete-record';
import { Refusal } from '../write/explain-refusal';

@Controller(':entity/records/:entityId')
@RequireAccess(AdminOptions, 'admin.read')
export class AdminRecordController {
  constructor(
    private readonly models: ModelRegistry,
    private readonly records: RecordFinder,
    private readonly details: RecordDetails,
    private readonly cascades: CascadeChecker,
    private readonly access: AdminAccess,
    private readonly links: AdminLinks,
  ) {}

  @Get()
  @RouteName('admin_show')
  @Page('@Admin/show.njk')
  async show(
    @Req() request: UiRequest,
    @Param('entity') slug: string,
    @Param('entityId') id: string,
  ): Promise<object> {
    const model = this.models.bySlug(slug);
    const record = await this.records.require(request, model, id, 'read');
    const link = async (verb: 'edit' | 'delete'): Promise<unknown> =>
      (await this.access.can(request, model, verb, record)) &&
      this.links.toRecord(model, record, verb);
    return {
      record,
      meta: model.meta,
      title: model.titleOf(record),
      breadcrumbs: this.links.breadcrumbs(model, record),
      editUrl: await link('edit'),
      deleteUrl: await link('delete'),
      ...(await this.details.of(request, model, record)),
    };
  }

  @Get('delete')
  @RouteName('admin_delete')
  @Page('@Admin/delete.njk')
  confirm(
    @Req() request: UiRequest,
    @Param('entity') slug: string,
    @Param('entityId') id: string,
  ): Promise<PageResult> {
    return this.remove(request, slug, id, false);
  }

  @Post('delete')
  @Page('@Admin/delete.njk')
  delete(
    @Req() request: UiRequest,
    @Param('entity') slug: string,
    @Param('entityId') id: string,
  ): Promise<PageResult> {
    return this.remove(request, slug, id, true);
  }

  private async remove(
    request: UiRequest,
    slug: string,
    id: string,
    confirmed: boolean,
  ): Promise<PageResult> {
    const model = this.models.bySlug(slug);
    const record = await this.records.require(request, model, id, 'delete');
    await this.cascades.assertDeletable(request, model, record);
    const title = model.titleOf(record);
    const outcome = confirmed ? await deleteRecord(model, record) : undefined;
    if (confirmed && !(outcome instanceof Refusal))
      return redirectTo(this.links.toEntity(model), `Deleted ${title}.`);
    return withStatus(confirmed ? 409 : 200, {
      title,
      refused: confirmed,
      soft: Boolean(model.metadata.deleteDateColumn),
      breadcrumbs: this.links.breadcrumbs(model, record, 'Delete'),
      cancelUrl: this.links.toRecord(model, record),
    });
  }
}
