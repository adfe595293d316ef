import {
  BadRequestException,
  Controller,
  Delete,
  Get,
  HttpCode,
  Param,
  Patch,
  Post,
  Req,
  UseInterceptors,
} from '@nestjs/common';
import { NestwrightError } from '@nestwright/kit';
import { RequireAccess, urlOf, type UiRequest } from '@nestwright/ui';
import { describeSettings, explanationJson, revisionOf, savedIn } from '../access/describe';
import { nameIn } from '../define/definition';
import { HttpErrors } from '../pages/http-errors';
import { Documented, SCHEMAS } from '../pages/open-api';
import { READ, SettingsAccess, WRITE } from '../pages/settings.access';
import { SettingsDesk } from '../pages/settings.desk';
import { SettingsRuntime } from '../runtime/settings.runtime';
import { SettingsOptions } from '../settings.options';
import { storedValue } from '../stores/sections';
import { isPlainObject } from '../types/json';
import { MASK } from '../types/secret-cipher';
import { editOf } from '../write/edit';

const query: ('domain' | 'scope')[] = ['domain', 'scope'];

/** The values and their history as JSON. Values are in their stored form, so a date is text. */
@Controller('api')
@RequireAccess(SettingsOptions, READ)
@UseInterceptors(HttpErrors)
export class SettingsApiController {
  constructor(
    private readonly desk: SettingsDesk,
    private readonly access: SettingsAccess,
    private readonly runtime: SettingsRuntime,
  ) {}

  @Get('values')
  @Documented({
    summary: 'List all classes with their values',
    query,
    returns: SCHEMAS.allSettings,
  })
  async list(@Req() request: UiRequest): Promise<object[]> {
    const limited = await this.desk.limitedEditor(request);
    const classes = await this.access.readable(request);
    return classes.map((live) => describeSettings(limited.editor, live, limited));
  }

  @Get('values/:name')
  @Documented({ summary: 'Get one class with its values', query, returns: SCHEMAS.settings })
  async show(@Req() request: UiRequest, @Param('name') name: string): Promise<object> {
    await this.access.assert(request, READ, name);
    const limited = await this.desk.limitedEditor(request);
    return describeSettings(limited.editor, this.runtime.registry.settings(name), limited);
  }

  @Patch('values/:name')
  @RequireAccess(SettingsOptions, WRITE)
  @Documented({
    summary: 'Save some values of a class',
    query,
    body: SCHEMAS.update,
    returns: SCHEMAS.saved,
  })
  async update(@Req() request: UiRequest, @Param('name') name: string): Promise<object> {
    await this.access.assert(request, WRITE, name);
    const { values, revisions = {}, ...rest } = isPlainObject(request.body) ? request.body : {};
    if (!isPlainObject(values) || !isPlainObject(revisions) || Object.keys(rest).length > 0) {
      throw new BadRequestException(
        'Send { "values": { … } } and, to detect conflicts, "revisions".',
      );
    }
    const limited = await this.desk.limitedEditor(request);
    const { editor } = limited;
    const live = this.runtime.registry.settings(name);
    const section = savedIn(editor, live);
    const checked = Object.keys(revisions).filter((one) => Object.hasOwn(values, one));
    const stale = checked.find((one) => revisions[one] !== revisionOf(storedValue(section, one)));
    if (stale)
      throw new NestwrightError(
        'SETTINGS_CONFLICT',
        `Someone else changed ${name}.${stale}. Nothing was saved. Get it again.`,
      );
    // A client that sends back what it got must not turn the mask into the secret.
    const given = Object.entries(values).filter(
      ([one, value]) => !(value === MASK && live.definition.parameters.get(one)?.secret),
    );
    const edit = editOf(live, editor.target, Object.fromEntries(given), 'store');
    return limited.commit(
      [{ ...edit, seen: checked.length > 0 ? (section?.values ?? {}) : undefined }],
      this.desk.by(request),
    );
  }

  @Delete('values/:name')
  @RequireAccess(SettingsOptions, WRITE)
  @Documented({ summary: 'Reset a class, or one key', query, returns: SCHEMAS.saved })
  async reset(@Req() request: UiRequest, @Param('name') name: string): Promise<object> {
    await this.access.assert(request, WRITE, nameIn(name));
    return this.desk.reset(request, name);
  }

  @Get('explain/:key')
  @Documented({ summary: 'Show each layer of a setting', query, returns: SCHEMAS.explanation })
  async explain(@Req() request: UiRequest, @Param('key') key: string): Promise<object> {
    await this.access.assert(request, READ, nameIn(key));
    const { parameter } = this.runtime.registry.setting(key);
    return explanationJson(parameter, (await this.desk.limitedEditor(request)).explain(key));
  }

  @Get('history')
  @Documented({
    summary: 'List saves, newest first',
    query: ['settings', 'scope', 'limit'],
    returns: SCHEMAS.history,
  })
  history(@Req() request: UiRequest): Promise<object[]> {
    const limit = Number(urlOf(request).query.get('limit') ?? 50);
    if (!Number.isInteger(limit) || limit < 1 || limit > 1000)
      throw new BadRequestException('limit must be a whole number from 1 to 1000.');
    return this.desk.entries(request, limit);
  }

  @Post('history/:id/rollback')
  @HttpCode(200)
  @RequireAccess(SettingsOptions, WRITE)
  @Documented({
    summary: 'Bring back the values from before a save',
    body: { type: 'object' },
    returns: SCHEMAS.saved,
  })
  rollback(@Req() request: UiRequest, @Param('id') id: string): Promise<object> {
    return this.desk.rollback(request, id);
  }
}
