import { Controller, Get, Header, NotFoundException, Param, Req } from '@nestjs/common';
import { BrowserRoute, RouteName } from '@nestwright/kit';
import { Grid, RequireAccess, urlOf, type ListResult, type UiRequest } from '@nestwright/ui';
import { AdminOptions } from '../admin.options';
import { AdminAccess } from '../services/admin.access';
import { LinkPicker } from '../services/link.picker';
import { ModelRegistry } from '../services/model.registry';
import { RecordFinder } from '../services/record.finder';
import { RelationPicker, type Choices } from '../services/relation.picker';
import { editableCollections } from '../write/editable-fields';

@Controller('api/:entity')
@RequireAccess(AdminOptions, 'admin.read')
export class AdminApiController {
  constructor(
    private readonly options: AdminOptions,
    private readonly models: ModelRegistry,
    private readonly records: RecordFinder,
    private readonly relationPicker: RelationPicker,
    private readonly linkPicker: LinkPicker,
    private readonly access: AdminAccess,
  ) {}

  @Get()
  @RouteName('admin_api_list')
  @Header('Cache-Control', 'no-store')
  async list(@Req() request: UiRequest, @Param('entity') slug: string): Promise<ListResult> {
    const model = this.models.bySlug(slug);
    await this.access.assert(request, model, 'read');
    const limits = { defaultLimit: this.options.pageSize, maxLimit: this.options.maxPageSize };
    const source = await this.records.source(request, model);
    return new Grid(source.lagging(), request, limits).list();
  }

  @Get('choices/:field')
  @RouteName('admin_choices')
  @BrowserRoute()
  @Header('Cache-Control', 'no-store')
  async choices(
    @Req() request: UiRequest,
    @Param('entity') slug: string,
    @Param('field') name: string,
  ): Promise<Choices> {
    const model = this.models.bySlug(slug);
    await this.access.assert(request, model, 'read');
    const collection = editableCollections(model).find((field) => field.name === name);
    const relation = (collection ?? model.fields.find((field) => field.name === name))?.relation;
    if (!relation) throw new NotFoundException(`${model.label} has no picker "${name}".`);
    const target = model.targetOf(relation);
    await this.access.assert(request, target, 'read');

    const { query } = urlOf(request);
    const [search, id] = [query.get('search') ?? '', query.get('record')];
    if (!collection) return this.relationPicker.choices(request, target, search);
    const record = id === null ? undefined : await this.records.require(request, model, id, 'read');
    return this.linkPicker.choices(request, { model, field: collection, record }, search);
  }
}
