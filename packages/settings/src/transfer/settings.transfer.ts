import { Injectable } from '@nestjs/common';
import { NestwrightError } from '@nestwright/kit';
import { isEncrypted } from '../layers/convert';
import { DOMAINS, mergeDomains } from '../layers/domains';
import { scopeChain } from '../layers/scopes';
import { migrated } from '../runtime/migrate';
import { SettingsRuntime } from '../runtime/settings.runtime';
import {
  appliedSections,
  EMPTY_DOCUMENT,
  type SettingsDocument,
} from '../stores/settings-document';
import type { Section } from '../stores/settings-store';
import { editOf, WHOLE_APP, type Edit } from '../write/edit';
import { SettingsWriter, type SettingsSaveResult } from '../write/settings.writer';
import { placeOf, savedSections } from './saved-sections';

/** Moves saved values in bulk: out, in, and from the environment. */
@Injectable()
export class SettingsTransfer {
  constructor(
    private readonly runtime: SettingsRuntime,
    private readonly writer: SettingsWriter,
  ) {}

  /** What was saved in every domain and scope, as a settings file without its secrets. */
  async export(): Promise<{ document: SettingsDocument; secrets: string[] }> {
    const secrets = new Set<string>();
    const sections = (await savedSections(this.runtime)).flatMap(({ section }) => {
      const open = Object.entries(section.values).filter(([name, value]) => {
        const key = `${section.settings}.${name}`;
        const parameter = this.runtime.registry.find(key)?.parameter;
        if (parameter?.secret || isEncrypted(parameter, value)) secrets.add(key);
        return !secrets.has(key);
      });
      return open.length > 0 ? { ...section, values: Object.fromEntries(open) } : [];
    });
    return { document: { ...EMPTY_DOCUMENT, sections }, secrets: [...secrets] };
  }

  /** Lays a file's values over the saved ones, if all that this app knows are valid. */
  async import(
    document: SettingsDocument,
    actor: string,
  ): Promise<SettingsSaveResult & { skipped: string[] }> {
    await this.runtime.load();
    const sections = appliedSections(document);
    const skipped: string[] = [];
    const edits = sections
      .filter(({ settings }) => settings !== DOMAINS)
      .flatMap((section) => this.editFor(section, skipped));
    const domainsSection = sections.find(({ settings }) => settings === DOMAINS);
    const flags = mergeDomains([], domainsSection);
    for (const domain of flags) {
      const given = Object.keys(domainsSection?.values[domain.name] ?? {});
      for (const flag of given.filter((one) => !Object.hasOwn(domain, one)))
        skipped.push(`${domain.name}.${flag} is no flag of a domain.`);
    }
    const domains = Object.fromEntries(flags.map(({ name, ...rest }) => [name, rest]));
    return { ...(await this.writer.save(edits, { actor, domains, acrossStores: true })), skipped };
  }

  /** Saves the value of each variable that is set. */
  copyEnvironment(actor: string, overwrite: boolean): Promise<SettingsSaveResult> {
    const edits = this.runtime.registry.all.map((live) => {
      const saved =
        this.runtime.main.section(live.links[0], { settings: live.definition.name })?.values ?? {};
      const wanted = [...live.fixed.environment].filter(
        ([name, { value }]) =>
          value !== undefined && (overwrite || live.lockOf(name) || !Object.hasOwn(saved, name)),
      );
      return editOf(
        live,
        WHOLE_APP,
        Object.fromEntries(wanted.map(([name, { value }]) => [name, value])),
        'code',
      );
    });
    return this.writer.save(edits, { actor, acrossStores: true, ignoreLocks: true });
  }

  private editFor(section: Section, skipped: string[]): Edit[] {
    const { settings, domain, scope, version } = section;
    const live = this.runtime.registry.all.find(({ definition }) => definition.name === settings);
    if (live && version > live.definition.version) {
      throw new NestwrightError(
        'SETTINGS_VERSION_MISMATCH',
        `The file has "${settings}" in version ${version}, and this app has ${live.definition.version}. Nothing was imported. Use a newer release.`,
      );
    }
    if (domain !== undefined && scope !== undefined) {
      throw new NestwrightError(
        'SETTINGS_SCOPE_INVALID',
        `The file has "${settings}" in both a domain and a scope. Nothing was imported. Keep one.`,
      );
    }
    const known = Object.entries(
      (live ? migrated(live.definition, section) : section).values,
    ).filter(([name, value]) => {
      const parameter = live?.definition.parameters.get(name);
      const reason = parameter
        ? isEncrypted(parameter, value) && 'is encrypted'
        : 'is no setting of this app';
      if (reason) skipped.push(`${settings}.${name}${placeOf(section)} ${reason}.`);
      return !reason;
    });
    const target = {
      domain: domain === 'default' ? undefined : domain,
      scopes: scope === undefined ? [] : scopeChain(scope),
    };
    return live ? [editOf(live, target, Object.fromEntries(known), 'store')] : [];
  }
}
