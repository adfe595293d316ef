import { Injectable } from '@nestjs/common';
import { RouteRegistry, UrlGenerator } from '@nestwright/kit';
import type { Access } from '../access/access';
import { AccessChecker } from '../access/access.checker';
import type { UiRequest } from '../http/ui-request';
import { groupMenu, type MenuGroup } from './group-menu';

/** An entry of the menu. It has a `route` or a `url`. */
export interface MenuItem {
  label: string;
  /** A route's name. The entry is left out if the app does not serve it. */
  route?: string;
  params?: object;
  url?: string;
  /** The name of a Lucide icon. */
  icon?: string;
  /** The heading that it stands under. Groups go in the order of their first entries. */
  group?: string;
  /** Lowest first. Default 100. */
  order?: number;
  /** The entry is shown only to those who may do this. */
  access?: Access;
}

/** Gives entries that depend on the request or on data. */
export type MenuSource = (request: UiRequest) => MenuItem[] | Promise<MenuItem[]>;

/** The navigation of all pages. Add to it in a provider's constructor. */
@Injectable()
export class Menu {
  private readonly sources: MenuSource[] = [];

  constructor(
    private readonly routes: RouteRegistry,
    private readonly urls: UrlGenerator,
    private readonly access: AccessChecker,
  ) {}

  add(entry: MenuItem | MenuSource): void {
    this.sources.push(typeof entry === 'function' ? entry : () => [entry]);
  }

  /** @internal */
  async groupsFor(request: UiRequest, path: string): Promise<MenuGroup[]> {
    const items = (await Promise.all(this.sources.map(async (source) => source(request)))).flat();
    const links = await Promise.all(
      items.map(async (item) => {
        const { route, params, access } = item;
        const url = route ? this.routes.find(route) && this.urls.path(route, params) : item.url;
        return url && (!access || (await this.access.can(request, access)))
          ? [{ ...item, url }]
          : [];
      }),
    );
    return groupMenu(links.flat(), path);
  }
}
