import { ConflictException, Controller, Get, Param, Post, Req } from '@nestjs/common';
import { RouteName } from '@nestwright/kit';
import { isDeadlock } from '@nestwright/kit/internal/database';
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
import { ModelRegistry } from '../services/model.registry';
import { RecordEditor } from '../services/record.editor';
import { RecordFinder } from '../services/record.finder';
import { RecordForms } from '../services/record.forms';
import { StaleRecord } from '../write/stale-record';

const ATTEMPTS = 5;

@Controller(':entity')
@RequireAccess(AdminOptions, 'admin.read')
export class AdminFormController {
  constructor(
    private readonly models: ModelRegistry,
    private readonly records: RecordFinder,
    private readonly forms: RecordForms,
    private readonly editor: RecordEditor,
    private readonly access: AdminAccess,
    private readonly links: AdminLinks,
  ) {}

  @Get('new')
  @RouteName('admin_new')
  @Page('@Admin/form.njk')
  blank(@Req() request: UiRequest, @Param('entity') slug: string): Promise<PageResult> {
    return this.handle(request, slug);
  }

  @Post('new')
  @Page('@Admin/form.njk')
  create(@Req() request: UiRequest, @Param('entity') slug: string): Promise<PageResult> {
    return this.handle(request, slug);
  }

  @Get('records/:entityId/edit')
  @RouteName('admin_edit')
  @Page('@Admin/form.njk')
  edit(
    @Req() request: UiRequest,
    @Param('entity') slug: string,
    @Param('entityId') id: string,
  ): Promise<PageResult> {
    return this.handle(request, slug, id);
  }

  @Post('records/:entityId/edit')
  @Page('@Admin/form.njk')
  async update(
    @Req() request: UiRequest,
    @Param('entity') slug: string,
    @Param('entityId') id: string,
  ): Promise<PageResult> {
    // Each attempt reads the record anew, and so shows the conflict that the last one ran into.
    for (let attempt = 1; attempt <= ATTEMPTS; attempt++) {
      try {
        return await this.handle(request, slug, id);
      } catch (error) {
        if (!(error instanceof StaleRecord) && !isDeadlock(error)) throw error;
      }
    }
    throw new ConflictException(
      'Others keep changing this record, so nothing was saved. Try again.',
    );
  }

  private async handle(request: UiRequest, slug: string, id?: string): Promise<PageResult> {
    const model = this.models.bySlug(slug);
    const stored =
      id === undefined ? undefined : await this.records.require(request, model, id, 'edit');
    if (!stored) await this.access.assert(request, model, 'create');
    const record = stored ?? (await this.editor.blank(request, model));
    const built = await this.forms.build(request, model, record, !stored);
    const { form } = built;
    const page = {
      form,
      title: stored ? `Edit ${model.titleOf(stored)}` : `${model.label}: new record`,
      breadcrumbs: this.links.breadcrumbs(model, stored, stored ? 'Edit' : 'New'),
      cancelUrl: (stored && this.links.toRecord(model, stored)) ?? this.links.toEntity(model),
    };
    if (request.method !== 'POST') return withStatus(200, page);

    form.submit(request.body);
    // Without JavaScript, searching a picker submits the form, which is not finished yet.
    if (Reflect.has(request.body ?? {}, '_search')) {
      for (const { name, errors } of form.fields)
        if (!form.conflicts.includes(name)) errors.length = 0;
      return withStatus(200, page);
    }
    const saved = await this.editor.save(request, model, record, built, !stored);
    if (!saved) return withStatus(form.conflicts.length > 0 ? 409 : 422, page);
    const url = this.links.toRecord(model, saved) ?? this.links.toEntity(model);
    return redirectTo(url, `${stored ? 'Saved' : 'Created'} ${model.titleOf(saved)}.`);
  }
}
