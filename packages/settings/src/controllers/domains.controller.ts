import { Controller, Get, Param, Post, Req, Res, UseInterceptors } from '@nestjs/common';
import { NestwrightError, RouteName } from '@nestwright/kit';
import { parseBoolean } from '@nestwright/kit/internal';
import {
  fieldsOf,
  Page,
  RequireAccess,
  writeCookie,
  type PageResult,
  type UiRequest,
  type UiResponse,
} from '@nestwright/ui';
import { DOMAINS } from '../layers/domains';
import { HttpErrors } from '../pages/http-errors';
import { Undocumented } from '../pages/open-api';
import { READ, SettingsAccess, WRITE } from '../pages/settings.access';
import { SettingsDesk } from '../pages/settings.desk';
import { DomainCookie } from '../requests/domain-cookie';
import { SettingsRuntime } from '../runtime/settings.runtime';
import { SettingsDomains } from '../services/settings.domains';
import { SettingsOptions } from '../settings.options';

const PAGE = 'settings_domains';

@Controller('domains')
@Undocumented()
@RequireAccess(SettingsOptions, READ)
@UseInterceptors(HttpErrors)
export class SettingsDomainsController {
  constructor(
    private readonly desk: SettingsDesk,
    private readonly access: SettingsAccess,
    private readonly domains: SettingsDomains,
    private readonly cookie: DomainCookie,
    private readonly runtime: SettingsRuntime,
  ) {}

  @Get()
  @RouteName(PAGE)
  @Page('@Settings/domains.njk')
  async list(@Req() request: UiRequest): Promise<object> {
    await this.access.assertDomainList(request);
    await this.runtime.domainsLink.open();
    return {
      ...this.desk.frame('domains'),
      domains: this.domains.list(),
      previewed: this.runtime.requests.current()?.domains ?? [],
      canPreview: this.cookie.canIssue,
      canWrite: await this.access.can(request, WRITE, DOMAINS),
    };
  }

  @Post()
  @RequireAccess(SettingsOptions, WRITE)
  @Page()
  add(@Req() request: UiRequest): Promise<PageResult> {
    const { name = '' } = fieldsOf(request);
    return this.act(request, [name], `Added ${name}. It is off until you enable it.`, async () => {
      if (this.domains.list().some((one) => one.name === name))
        throw new NestwrightError(
          'SETTINGS_DOMAIN_INVALID',
          `The domain ${name} exists already. Choose another name.`,
        );
      await this.domains.save({ name }, this.desk.by(request));
    });
  }

  @Post(':name')
  @RouteName('settings_domain')
  @RequireAccess(SettingsOptions, WRITE)
  @Page()
  save(@Req() request: UiRequest, @Param('name') name: string): Promise<PageResult> {
    const { priority, enabled, readOnly } = fieldsOf(request);
    const flags = {
      priority: Number(priority),
      enabled: parseBoolean(enabled ?? '') === true,
      readOnly: parseBoolean(readOnly ?? '') === true,
    };
    return this.act(request, [name], `Saved ${name}.`, () =>
      this.domains.save({ name, ...flags }, this.desk.by(request)),
    );
  }

  @Post(':name/remove')
  @RouteName('settings_domain_remove')
  @RequireAccess(SettingsOptions, WRITE)
  @Page()
  remove(@Req() request: UiRequest, @Param('name') name: string): Promise<PageResult> {
    return this.act(request, [name], `Removed all that was saved for ${name}.`, () =>
      this.domains.remove(name, this.desk.by(request)),
    );
  }

  /** Switches a domain on for this browser, or off again. */
  @Post(':name/preview')
  @RouteName('settings_domain_preview')
  @RequireAccess(SettingsOptions, WRITE)
  @Page()
  preview(
    @Req() request: UiRequest,
    @Res({ passthrough: true }) response: UiResponse,
    @Param('name') name: string,
  ): Promise<PageResult> {
    const now = this.runtime.requests.current()?.domains ?? [];
    const others = this.domains
      .list()
      .map((one) => one.name)
      .filter((one) => one !== name && now.includes(one));
    const isOn = now.includes(name);
    return this.act(
      request,
      isOn ? [] : [name],
      isOn ? `The preview of ${name} has ended.` : `${name} is on in this browser for an hour.`,
      async () => {
        const wanted = isOn ? others : [...others, name];
        writeCookie(
          request,
          response,
          await this.domains.cookieFor(wanted, wanted.length > 0 ? undefined : 0),
        );
      },
    );
  }

  private async act(
    request: UiRequest,
    domains: string[],
    done: string,
    work: () => Promise<void>,
  ): Promise<PageResult> {
    await this.access.assertDomains(request, ...domains);
    return this.desk.act(PAGE, done, work);
  }
}
