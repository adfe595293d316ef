import { Injectable } from '@nestjs/common';
import { reasonOf, UrlGenerator } from '@nestwright/kit';
import { Menu, redirectTo, urlOf, type PageResult, type UiRequest } from '@nestwright/ui';
import { LimitedEditor } from '../access/limited-editor';
import { editorAt } from '../access/place';
import type { SettingsEditor, SettingsSaveOptions } from '../access/settings-editor';
import { DOMAINS } from '../layers/domains';
import { SettingsHistory } from '../services/settings.history';
import { SettingsManager } from '../services/settings.manager';
import { SettingsOptions } from '../settings.options';
import type { HistoryEntry } from '../stores/settings-store';
import { editOf } from '../write/edit';
import type { SettingsSaveResult } from '../write/settings.writer';
import { isRefusal } from './http-errors';
import { accessTo, READ, SettingsAccess, WRITE } from './settings.access';

function defaultActor({ user, ip }: UiRequest): string | undefined {
  const { email, username, name, id } = (user ?? {}) as Record<string, string | number | undefined>;
  return (email ?? username ?? name ?? id ?? ip)?.toString();
}

/** What the pages and the API share: who is asking, about which place, and what they may see. */
@Injectable()
export class SettingsDesk {
  constructor(
    private readonly manager: SettingsManager,
    private readonly history: SettingsHistory,
    private readonly access: SettingsAccess,
    private readonly options: SettingsOptions,
    private readonly urls: UrlGenerator,
    menu: Menu,
  ) {
    menu.add({
      label: 'Settings',
      route: 'settings_index',
      icon: 'settings',
      order: 900,
      access: accessTo(READ),
    });
  }

  /** The domain or scopes in the request's query. */
  editor(request: UiRequest): Promise<SettingsEditor> {
    const { query } = urlOf(request);
    return editorAt(this.manager, {
      domain: query.get('domain') || undefined,
      scope: query.getAll('scope').filter(Boolean),
    });
  }

  /** The editor of the request's place, kept to the classes that the request may read. */
  async limitedEditor(request: UiRequest): Promise<LimitedEditor> {
    return new LimitedEditor(await this.editor(request), await this.access.readableKeys(request));
  }

  /** Removes the saved values of a class, or that of one key. */
  async reset(request: UiRequest, what: string): Promise<SettingsSaveResult> {
    const limited = await this.limitedEditor(request);
    return limited.saving([], () => limited.editor.reset(what, this.by(request)));
  }

  by(request: UiRequest): SettingsSaveOptions {
    return { actor: (this.options.actor ?? defaultActor)(request) };
  }

  /** The history that the request's query asks for, less the classes that it may not read. */
  async entries(request: UiRequest, limit: number): Promise<HistoryEntry[]> {
    const { query } = urlOf(request);
    const entries = await this.history.list({
      settings: query.get('settings') || undefined,
      scope: query.getAll('scope').at(-1) || undefined,
      limit,
    });
    const allowed = new Set<string>();
    for (const name of new Set(entries.map(({ settings }) => settings))) {
      if (await this.access.can(request, READ, name)) allowed.add(name);
    }
    return entries.filter(({ settings }) => allowed.has(settings));
  }

  async rollback(request: UiRequest, id: string): Promise<SettingsSaveResult> {
    const { settings, domain, scope, changes } = await this.history.entry(id);
    const rollBack = (): Promise<SettingsSaveResult> => this.history.rollback(id, this.by(request));
    if (settings === DOMAINS) {
      await this.access.assertDomains(request, ...changes.map(({ name }) => name));
      return rollBack();
    }
    await this.access.assert(request, WRITE, settings);
    const editor = await editorAt(this.manager, { domain, scope: scope ? [scope] : [] });
    const live = editor.runtime.registry.settings(settings);
    const values = Object.fromEntries(changes.map(({ name, before }) => [name, before]));
    const limited = new LimitedEditor(editor, await this.access.readableKeys(request));
    return limited.saving([editOf(live, editor.target, values, 'store')], rollBack);
  }

  /** The variables of the frame around each page. `place` is the query that keeps a domain or scope. */
  frame(
    tab: string,
    { target }: SettingsEditor = this.manager,
  ): { tab: string; debug: boolean; place: string; target: object } {
    const query = new URLSearchParams(
      target.scopes.map((scope): [string, string] => ['scope', scope]),
    );
    if (target.domain) query.set('domain', target.domain);
    return {
      tab,
      debug: this.options.debug,
      target,
      place: query.size > 0 ? `?${query.toString()}` : '',
    };
  }

  /** Does the work of a button, and goes to a page that says how it went. */
  async act(
    route: string | { url: string },
    done: string,
    work: () => Promise<SettingsSaveResult | void>,
  ): Promise<PageResult> {
    const url = typeof route === 'string' ? this.urls.path(route) : route.url;
    try {
      const { warnings = [] } = (await work()) ?? {};
      // The message travels in a cookie.
      return redirectTo(url, [done, ...warnings].join(' ').slice(0, 600));
    } catch (error) {
      if (!isRefusal(error)) throw error;
      return redirectTo(url, reasonOf(error).slice(0, 600), 'error');
    }
  }
}
