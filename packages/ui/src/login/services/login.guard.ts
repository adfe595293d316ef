import { Injectable, type CanActivate, type ExecutionContext } from '@nestjs/common';
import { EXCEPTION_FILTERS_METADATA } from '@nestjs/common/constants';
import { ApplicationConfig } from '@nestjs/core';
import { enhancersOf } from '@nestwright/kit/internal/controllers';
import { accessOf } from '../../access/access';
import { GuardRunner } from '../../access/guard.runner';
import { LoginState } from '../../access/login.state';
import type { UiRequest } from '../../http/ui-request';
import { PageFilter } from '../../page/page.filter';
import { LoginOptions } from '../login.options';
import { LoginCookie } from './login.cookie';
import { LoginUsers } from './login.users';

const isPage = (handler: object): boolean =>
  enhancersOf(EXCEPTION_FILTERS_METADATA, handler).includes(PageFilter);

const hasBearerToken = ({ headers }: UiRequest): boolean =>
  /^bearer\s/i.test(headers.authorization ?? '');

/**
 * Sets `request.user` on routes with `@Page()` or `@RequireAccess()`. The app's other routes have no
 * CSRF check, so the cookie must not count there.
 */
@Injectable()
export class LoginGuard implements CanActivate {
  constructor(
    private readonly options: LoginOptions,
    private readonly cookie: LoginCookie,
    private readonly users: LoginUsers,
    private readonly guards: GuardRunner,
    private readonly state: LoginState,
    config: ApplicationConfig,
  ) {
    state.guard = this;
    // Nest adds each APP_GUARD after it has created all providers, so this one runs before them.
    config.addGlobalGuard(this);
  }

  async canActivate(context: ExecutionContext): Promise<boolean> {
    if (context.getType() !== 'http') return true;
    const isChecked = accessOf(context.getClass(), context.getHandler()).length > 0;
    if (!isChecked && !isPage(context.getHandler())) return true;

    const request = context.switchToHttp().getRequest<UiRequest>();
    if (isChecked && hasBearerToken(request)) {
      const { bearerGuard } = this.options;
      if (!(await this.guards.identify(context, bearerGuard && [bearerGuard]))) return false;
      if (request.user) return true;
    }
    const id = await this.cookie.read(request);
    const user = id === undefined ? undefined : await this.users.find(id);
    if (user) {
      request.user = user;
      this.state.loggedIn.add(request);
    }
    return true;
  }
}
