import { NestwrightError } from '@nestwright/kit';
import type { SettingsDefinition, Values } from '../define/definition';
import { complaint } from '../layers/convert';
import { isSaved, resolve, type Resolution, type Sources } from '../layers/resolve';
import { compactJson } from '../types/json-text';
import { isSealed } from '../types/secret-cipher';
import type { StoreLink } from './store-link';

/** One definition in a running app: what feeds it, and what that came to last. */
export class LiveSettings {
  /** False for a lazy class until its first `load()`. */
  loaded: boolean;
  overrides: Values = {};
  private kept?: { key: string; overrides: Values; resolution: Resolution };

  constructor(
    readonly definition: SettingsDefinition,
    /** Highest priority first. Saves go to the first. */
    readonly links: readonly [StoreLink, ...StoreLink[]],
    readonly fixed: Omit<Sources, 'stored' | 'overrides'>,
  ) {
    this.loaded = !definition.lazy;
    for (const link of links)
      link.users.set(definition.name, { definition, writes: link === links[0] });
  }

  assertLoaded(isLoaded: boolean = this.loaded): void {
    if (isLoaded) return;
    const { name } = this.definition.class;
    throw new NestwrightError(
      'SETTINGS_NOT_LOADED',
      `${name} is lazy, and has not been loaded. First await load(${name}), on the manager or on the scope that reads it.`,
    );
  }

  sources(stored: Sources['stored']): Sources {
    return { ...this.fixed, stored, overrides: this.overrides };
  }

  /** With `keep`, lists and objects hold their identity for as long as nothing in the class changes. */
  resolve(stored: Sources['stored'], keep: boolean): Resolution {
    const { overrides, kept } = this;
    const key = compactJson(stored);
    if (kept?.key === key && kept.overrides === overrides) return kept.resolution;
    const resolution = resolve(this.definition, this.sources(stored));
    if (keep) this.kept = { key, overrides, resolution };
    return resolution;
  }

  /** The variable that overrides a parameter, if one does. */
  lockOf(name: string): string | undefined {
    const layer = this.fixed.environment.get(name);
    return layer?.kind === 'env-override' && layer.value !== undefined ? layer.source : undefined;
  }

  /** What is odd about the stored values. */
  warnings(stored: Sources['stored'], { stacks, values }: Resolution): string[] {
    const { name, version, parameters } = this.definition;
    const newer = stored
      .filter(({ section }) => section && section.version > version)
      .map(
        ({ source }) =>
          `${source} holds "${name}" in a newer version than this app's ${version}. Values that ` +
          `still fit are used, and changes are refused.`,
      );
    const odd = [...parameters.values()].flatMap((parameter) => {
      const { key, title, secret, required } = parameter;
      const saved = stored.map(({ section }) => section?.values[parameter.name]);
      const ignored = (stacks.get(parameter.name) ?? []).flatMap((layer) =>
        isSaved(layer) && layer.problem
          ? `${complaint(parameter, layer.problem, layer.value, layer.source)}, so that value is ignored. Set or reset ${key}.`
          : [],
      );
      if (secret && saved.some((one) => one != null && !isSealed(one))) {
        ignored.push(`${title} is stored unencrypted. Run settings:rotate-secrets.`);
      }
      if (required && (values[parameter.name] ?? '') === '')
        ignored.push(`${title} is required, and has no value. Set ${key}.`);
      return ignored;
    });
    return [...newer, ...odd];
  }
}
