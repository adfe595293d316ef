import {
  Controller,
  Get,
  NotFoundException,
  Param,
  Post,
  Req,
  UseInterceptors,
} from '@nestjs/common';
import { RouteName } from '@nestwright/kit';
import { Page, RequireAccess, urlOf, type PageResult, type UiRequest } from '@nestwright/ui';
import { HttpErrors } from '../pages/http-errors';
import { Undocumented } from '../pages/open-api';
import { historyRow, timeOf } from '../pages/page-models';
import { READ, SettingsAccess, WRITE } from '../pages/settings.access';
import { SettingsDesk } from '../pages/settings.desk';
import { RequestTracker } from '../requests/request.tracker';
import { SettingsOptions } from '../settings.options';

const SHOWN = 100;
const SEARCHED_FOR_SCOPES = 500;

/** The pages that look back: at saves, at the scopes that had some, and at reads. */
@Controller()
@Undocumented()
@RequireAccess(SettingsOptions, READ)
@UseInterceptors(HttpErrors)
export class SettingsHistoryController {
  constructor(
    private readonly desk: SettingsDesk,
    private readonly access: SettingsAccess,
    private readonly tracker: RequestTracker,
    private readonly options: SettingsOptions,
  ) {}

  @Get('history')
  @RouteName('settings_history')
  @Page('@Settings/history.njk')
  async history(@Req() request: UiRequest): Promise<object> {
    const { query } = urlOf(request);
    return {
      ...this.desk.frame('history'),
      entries: (await this.desk.entries(request, SHOWN)).map(historyRow),
      filter: [query.get('settings'), query.getAll('scope').at(-1)].filter(Boolean).join(' in '),
      canWrite: await this.access.can(request, WRITE),
      shown: SHOWN,
    };
  }

  @Post('history/:id/rollback')
  @RouteName('settings_rollback')
  @RequireAccess(SettingsOptions, WRITE)
  @Page()
  rollback(@Req() request: UiRequest, @Param('id') id: string): Promise<PageResult> {
    return this.desk.act('settings_history', 'Rolled back.', () => this.desk.rollback(request, id));
  }

  @Get('scopes')
  @RouteName('settings_scopes')
  @Page('@Settings/scopes.njk')
  async scopes(@Req() request: UiRequest): Promise<object> {
    const entries = (await this.desk.entries(request, SEARCHED_FOR_SCOPES)).filter(
      ({ scope }) => scope,
    );
    const latest = entries.filter(
      (entry) => entry === entries.find(({ scope }) => scope === entry.scope),
    );
    return { ...this.desk.frame('scopes'), entries: latest.slice(0, SHOWN).map(historyRow) };
  }

  @Get('debug')
  @RouteName('settings_debug')
  @RequireAccess(SettingsOptions, 'settings.debug')
  @Page('@Settings/debug.njk')
  async debug(@Req() request: UiRequest): Promise<object> {
    if (!this.options.debug)
      throw new NotFoundException('This page needs SettingsModule.forRoot({ debug: true }).');
    const mayRead = await this.access.readableKeys(request);
    const requests = this.tracker.recent
      .map((one) => ({ ...one, keys: one.keys.filter(mayRead), time: timeOf(one.at) }))
      .filter(({ keys }) => keys.length > 0);
    return { ...this.desk.frame('debug'), requests };
  }
}
