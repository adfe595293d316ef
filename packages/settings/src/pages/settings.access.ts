import { Injectable } from '@nestjs/common';
import { NestwrightError } from '@nestwright/kit';
import { AccessChecker, type Access, type UiRequest } from '@nestwright/ui';
import { nameIn } from '../define/definition';
import { DOMAINS } from '../layers/domains';
import type { LiveSettings } from '../runtime/live-settings';
import { SettingsRuntime } from '../runtime/settings.runtime';
import { SettingsOptions } from '../settings.options';

export const READ = 'settings.read';
export const WRITE = 'settings.write';

export const accessTo = (action: string, name?: string): Access => ({
  options: SettingsOptions,
  action,
  subject: name === undefined ? {} : { name },
});

/** The access check, asked about classes of settings and about domains. */
@Injectable()
export class SettingsAccess {
  constructor(
    private readonly checker: AccessChecker,
    private readonly runtime: SettingsRuntime,
  ) {}

  can(request: UiRequest, action: string, name?: string): Promise<boolean> {
    return this.checker.can(request, accessTo(action, name));
  }

  async assert(request: UiRequest, action: string, ...names: string[]): Promise<void> {
    for (const name of names) {
      await this.assertAllowed(request, action, name);
      await this.assertKnown(request, name);
    }
  }

  assertDomainList(request: UiRequest): Promise<void> {
    return this.assertAllowed(request, READ, DOMAINS);
  }

  /** A domain's flags switch its values on and off, so they are a write to each class that has some. */
  async assertDomains(request: UiRequest, ...domains: string[]): Promise<void> {
    await this.assertAllowed(request, WRITE, DOMAINS);
    const { runtime } = this;
    await runtime.load();
    for (const link of new Set(runtime.registry.all.flatMap(({ links }) => links)))
      await link.refresh();
    const affected = runtime.registry.all.filter((live) =>
      domains.some((domain) => this.hasValuesIn(live, domain)),
    );
    await this.assert(request, WRITE, ...affected.map(({ definition }) => definition.name));
  }

  async readable(request: UiRequest): Promise<LiveSettings[]> {
    const { all } = this.runtime.registry;
    const allowed = await Promise.all(
      all.map(({ definition }) => this.can(request, READ, definition.name)),
    );
    return all.filter((_, index) => allowed[index]);
  }

  /** Tells whether the request may read the setting of a key. */
  async readableKeys(request: UiRequest): Promise<(key: string) => boolean> {
    const names = new Set((await this.readable(request)).map(({ definition }) => definition.name));
    return (key) => names.has(nameIn(key));
  }

  /** The answer to a write tells of what is stored, so a write needs `read` as well. */
  private async assertAllowed(request: UiRequest, action: string, name: string): Promise<void> {
    for (const one of new Set([READ, action]))
      await this.checker.assert(request, accessTo(one, name));
  }

  private hasValuesIn({ definition, links }: LiveSettings, domain: string): boolean {
    const sections = links.map((link) =>
      this.runtime.main.section(link, { settings: definition.name, domain }),
    );
    return (
      sections.some((section) => Object.keys(section?.values ?? {}).length > 0) ||
      [...definition.parameters.values()].some(({ domainDefaults }) => domainDefaults.has(domain))
    );
  }

  /** The registry's own error would list the classes that the request may not read. */
  private async assertKnown(request: UiRequest, name: string): Promise<void> {
    const isNamed = ({ definition }: LiveSettings): boolean => definition.name === name;
    if (this.runtime.registry.all.some(isNamed)) return;
    const names = (await this.readable(request)).map(({ definition }) => definition.name);
    throw new NestwrightError(
      'SETTINGS_UNKNOWN',
      `This app has no settings "${name}". Choose from: ${names.join(', ') || '(none)'}.`,
    );
  }
}
