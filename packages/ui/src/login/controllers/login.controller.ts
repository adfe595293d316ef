import { Controller, Get, HttpStatus, Post, Req, Res, UseFilters } from '@nestjs/common';
import { RouteName } from '@nestwright/kit';
import { fieldsOf, type UiRequest, type UiResponse } from '../../http/ui-request';
import { redirectTo, withStatus, type PageResult } from '../../page/page-result';
import { Page } from '../../page/page.decorator';
import { LoginRefusedFilter } from '../login-refused.filter';
import type { LoginCredentials } from '../login.options';
import { LoginCookie } from '../services/login.cookie';
import { LoginThrottle } from '../services/login.throttle';
import { LOGIN_ROUTE, LoginUrls, LOGOUT_ROUTE } from '../services/login.urls';
import { LoginUsers } from '../services/login.users';

function credentialsOf(request: UiRequest): LoginCredentials {
  // Spaces around a password are part of it.
  const { password } = (request.body ?? {}) as { password?: unknown };
  return {
    username: fieldsOf(request).username ?? '',
    password: typeof password === 'string' ? password : '',
  };
}

@Controller()
export class LoginController {
  constructor(
    private readonly users: LoginUsers,
    private readonly cookie: LoginCookie,
    private readonly throttle: LoginThrottle,
    private readonly urls: LoginUrls,
  ) {}

  @Get('login')
  @RouteName(LOGIN_ROUTE)
  // Of a handler's filters Nest asks the topmost first.
  @UseFilters(LoginRefusedFilter)
  @Page('@Login/login.njk')
  loginPage(): void {}

  @Post('login')
  @Page('@Login/login.njk')
  async logIn(
    @Req() request: UiRequest,
    @Res({ passthrough: true }) response: UiResponse,
  ): Promise<PageResult> {
    const credentials = credentialsOf(request);
    const { username } = credentials;
    const attempt = { username, address: request.ip ?? '' };
    const waitSeconds = this.throttle.begin(attempt);
    if (waitSeconds > 0) {
      response.header('Retry-After', String(waitSeconds));
      const waitMinutes = Math.ceil(waitSeconds / 60);
      return withStatus(HttpStatus.TOO_MANY_REQUESTS, { username, waitMinutes });
    }

    const verified = await this.users.verify(credentials);
    if (!verified) return withStatus(HttpStatus.UNAUTHORIZED, { username, failed: true });
    this.throttle.succeed(attempt);
    await this.cookie.write(request, response, verified.id);
    request.user = verified.user;
    return redirectTo(await this.urls.afterLogin(request));
  }

  @Get('logout')
  @Page('@Login/logout.njk')
  logoutPage(): void {}

  @Post('logout')
  @RouteName(LOGOUT_ROUTE)
  @Page()
  logOut(@Req() request: UiRequest, @Res({ passthrough: true }) response: UiResponse): PageResult {
    this.cookie.clear(request, response);
    return redirectTo(this.urls.login(), 'You are logged out.');
  }
}
