import { Injectable, type OnModuleInit } from '@nestjs/common';
import { NestwrightError, RouteRegistry, UrlGenerator, type RouteInfo } from '@nestwright/kit';
import { LoginState } from '../../access/login.state';
import { urlOf, type UiRequest } from '../../http/ui-request';
import { Menu } from '../../menu/menu';
import { UiOptions } from '../../ui.options';
import { isLocalUrl } from '../local-url';

export const LOGIN_ROUTE = 'login_page';
export const LOGOUT_ROUTE = 'login_logout';

const clash = (a: RouteInfo, b: RouteInfo): boolean =>
  a.method === b.method && a.paths.some((path) => b.paths.includes(path));

/** Where the login is, and where it leads. */
@Injectable()
export class LoginUrls implements OnModuleInit {
  constructor(
    private readonly shared: UiOptions,
    private readonly state: LoginState,
    private readonly routes: RouteRegistry,
    private readonly urls: UrlGenerator,
    private readonly menu: Menu,
  ) {}

  onModuleInit(): void {
    const page = this.routes.find(LOGIN_ROUTE);
    if (!page) return;
    this.assertPathsFree(page);
    this.shared.loginUrl ??= this.login();
    this.state.logoutUrl = this.urls.path(LOGOUT_ROUTE);
  }

  login(): string {
    return this.urls.path(LOGIN_ROUTE);
  }

  /** The page that was asked for, or else the first that the menu offers this user. */
  async afterLogin(request: UiRequest): Promise<string> {
    const { path, query } = urlOf(request);
    const next = query.get('next');
    if (isLocalUrl(next)) return next;
    const [group] = await this.menu.groupsFor(request, path);
    return group?.links[0]?.url ?? this.shared.homeUrl ?? this.login();
  }

  /** Of two handlers for one path Express serves the first, which could be ours. */
  private assertPathsFree({ controller }: RouteInfo): void {
    const all = this.routes.all();
    const ours = all.filter((route) => route.controller === controller);
    const taken = all.find((one) => !ours.includes(one) && ours.some((own) => clash(own, one)));
    if (!taken) return;
    throw new NestwrightError(
      'LOGIN_ROUTE_TAKEN',
      `${taken.controller.name}.${taken.handler}() already serves ${taken.method} ` +
        `${taken.paths.join(', ')}. Give LoginModule a routePrefix, such as 'staff'.`,
    );
  }
}
