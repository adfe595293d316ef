import {
  BadRequestException,
  Controller,
  Delete,
  Get,
  Param,
  Put,
  Req,
  UseInterceptors,
} from '@nestjs/common';
import { RequireAccess, type UiRequest } from '@nestwright/ui';
import { HttpErrors } from '../pages/http-errors';
import { Documented, SCHEMAS } from '../pages/open-api';
import { READ, SettingsAccess, WRITE } from '../pages/settings.access';
import { SettingsDesk } from '../pages/settings.desk';
import { SettingsDomains } from '../services/settings.domains';
import { SettingsOptions } from '../settings.options';
import { isPlainObject } from '../types/json';

@Controller('api/domains')
@RequireAccess(SettingsOptions, READ)
@UseInterceptors(HttpErrors)
export class SettingsDomainsApiController {
  constructor(
    private readonly desk: SettingsDesk,
    private readonly access: SettingsAccess,
    private readonly domains: SettingsDomains,
  ) {}

  @Get()
  @Documented({ summary: 'List the domains, highest priority first', returns: SCHEMAS.domains })
  async list(@Req() request: UiRequest): Promise<object[]> {
    await this.access.assertDomainList(request);
    return this.domains.list();
  }

  @Put(':name')
  @RequireAccess(SettingsOptions, WRITE)
  @Documented({
    summary: 'Add a domain, or change its flags',
    body: SCHEMAS.flags,
    returns: SCHEMAS.domains,
  })
  async save(@Req() request: UiRequest, @Param('name') name: string): Promise<object[]> {
    await this.access.assertDomains(request, name);
    if (!isPlainObject(request.body))
      throw new BadRequestException('Send an object with any of priority, enabled and readOnly.');
    await this.domains.save({ ...request.body, name }, this.desk.by(request));
    return this.domains.list();
  }

  @Delete(':name')
  @RequireAccess(SettingsOptions, WRITE)
  @Documented({ summary: 'Remove a domain with its values', returns: SCHEMAS.domains })
  async remove(@Req() request: UiRequest, @Param('name') name: string): Promise<object[]> {
    await this.access.assertDomains(request, name);
    await this.domains.remove(name, this.desk.by(request));
    return this.domains.list();
  }
}
