import { Controller, Get, Param, Post, Req, UseInterceptors } from '@nestjs/common';
import { RouteName, UrlGenerator } from '@nestwright/kit';
import {
  Form,
  Page,
  RequireAccess,
  urlOf,
  withStatus,
  type PageResult,
  type UiRequest,
} from '@nestwright/ui';
import { titleOf } from '../access/describe';
import type { SettingsEditor } from '../access/settings-editor';
import { nameIn } from '../define/definition';
import { HttpErrors } from '../pages/http-errors';
import { Undocumented } from '../pages/open-api';
import { cardOf, groupsOf, search, suits } from '../pages/page-models';
import type { SettingsFields } from '../pages/settings-fields';
import { READ, SettingsAccess, WRITE } from '../pages/settings.access';
import { SettingsDesk } from '../pages/settings.desk';
import { SettingsRuntime } from '../runtime/settings.runtime';
import { SettingsForms } from '../services/settings.forms';
import { SettingsOptions } from '../settings.options';

/** The list of classes, and the form of each. */
@Controller()
@Undocumented()
@RequireAccess(SettingsOptions, READ)
@UseInterceptors(HttpErrors)
export class SettingsController {
  constructor(
    private readonly desk: SettingsDesk,
    private readonly access: SettingsAccess,
    private readonly forms: SettingsForms,
    private readonly runtime: SettingsRuntime,
    private readonly urls: UrlGenerator,
  ) {}

  @Get()
  @RouteName('settings_index')
  @Page('@Settings/index.njk')
  async index(@Req() request: UiRequest): Promise<object> {
    const limited = await this.desk.limitedEditor(request);
    const { editor } = limited;
    const classes = (await this.access.readable(request)).filter((live) => suits(editor, live));
    const q = urlOf(request).query.get('q')?.trim() ?? '';
    const found = q ? search(limited, classes, q) : undefined;
    return {
      ...this.desk.frame('settings', editor),
      q,
      found,
      cards: classes.map((live) => cardOf(editor, live)),
    };
  }

  @Get('edit/:name')
  @RouteName('settings_edit')
  @Page('@Settings/edit.njk')
  async edit(@Req() request: UiRequest, @Param('name') name: string): Promise<object> {
    const editor = await this.desk.editor(request);
    const { fields } = await this.fields(request, name, editor);
    const canWrite = await this.access.can(request, WRITE, name);
    const shown = canWrite
      ? fields
      : fields.map((field) => ({ ...field, locked: field.locked ?? 'You cannot change this.' }));
    return this.page(name, editor, new Form(shown), canWrite);
  }

  @Post('edit/:name')
  @RequireAccess(SettingsOptions, WRITE)
  @Page('@Settings/edit.njk')
  async save(@Req() request: UiRequest, @Param('name') name: string): Promise<PageResult> {
    const editor = await this.desk.editor(request);
    const fields = await this.fields(request, name, editor);
    const form = new Form(fields.fields).submit(request.body);
    await this.access.assert(request, WRITE, name, ...Object.keys(form.changes).map(nameIn));
    const mayReferTo = await this.access.readableKeys(request);
    const result = await fields.save(form, { ...this.desk.by(request), mayReferTo });
    if (!result)
      return withStatus(form.conflicts.length > 0 ? 409 : 422, this.page(name, editor, form, true));
    return this.desk.act(
      this.back(name, editor),
      result.changed.length > 0 ? 'Saved.' : 'Nothing changed.',
      () => Promise.resolve(result),
    );
  }

  @Post('edit/:name/reset')
  @RouteName('settings_reset')
  @RequireAccess(SettingsOptions, WRITE)
  @Page()
  async reset(@Req() request: UiRequest, @Param('name') name: string): Promise<PageResult> {
    const editor = await this.desk.editor(request);
    const { key } = (request.body ?? {}) as { key?: unknown };
    const what = typeof key === 'string' ? key : name;
    await this.access.assert(request, WRITE, nameIn(what));
    return this.desk.act(this.back(name, editor), `${what} was reset.`, () =>
      this.desk.reset(request, what),
    );
  }

  private async fields(
    request: UiRequest,
    name: string,
    editor: SettingsEditor,
  ): Promise<SettingsFields> {
    await this.access.assert(request, READ, name);
    const [, ...embedded] = this.runtime.registry.family(name);
    await this.access.assert(request, READ, ...embedded.map(({ definition }) => definition.name));
    return this.forms.of([name], editor);
  }

  private back(name: string, editor: SettingsEditor): { url: string } {
    return {
      url: this.urls.path('settings_edit', { name }) + this.desk.frame('settings', editor).place,
    };
  }

  private page(name: string, editor: SettingsEditor, form: Form, canWrite: boolean): object {
    const live = this.runtime.registry.settings(name);
    const frame = this.desk.frame('settings', editor);
    const breadcrumbs = [
      { label: 'Settings', url: this.urls.path('settings_index') + frame.place },
      { label: titleOf(live.definition) },
    ];
    const isReadOnly = this.runtime.domains.some(
      (domain) => domain.name === editor.target.domain && domain.readOnly,
    );
    return {
      ...frame,
      breadcrumbs,
      form,
      card: cardOf(editor, live),
      groups: groupsOf(editor, form),
      canWrite: canWrite && !isReadOnly,
    };
  }
}
