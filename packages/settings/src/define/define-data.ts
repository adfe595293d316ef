import { pascalCase } from '@nestwright/kit/internal';
import { isPlainObject } from '../types/json';
import { show } from '../types/value-type';
import type { SettingsClass } from './definition';
import { SettingsParameter, type SettingsParameterMetadata } from './settings-parameter.decorator';
import { Settings } from './settings.decorator';

/** One setting as data. It also takes the options of `@SettingsParameter()`. */
export interface SettingData extends SettingsParameterMetadata {
  /** Its key, such as `shop.enabled`. */
  name: string;
  /** The same as `help`. */
  description?: string;
  /** As it would be stored, so a date is text. */
  default?: unknown;
  /** Makes `default` the value in this domain. Another entry of the same name can give the rest. */
  domain?: string;
}

/** The entries of one name, merged. */
export interface DataParameter {
  default: unknown;
  metadata: SettingsParameterMetadata;
}

export type DataGroups = Map<string, Map<string, DataParameter>>;

const dataClasses = new WeakSet<object>();

/** Whether the class's defaults are in their stored form. */
export const isDataClass = (type: object): boolean => dataClasses.has(type);

/** Sorts entries by the two parts of their names. */
export function groupData(entries: readonly unknown[], problems: string[]): DataGroups {
  const groups: DataGroups = new Map();
  const seen = new Set<string>();
  for (const entry of entries) {
    const data = (isPlainObject(entry) ? entry : {}) as Partial<SettingData>;
    const { name, description, default: initial = null, domain = 'default', ...metadata } = data;
    const [, group, property] = /^([a-z][\w-]*)\.([a-z][\w-]*)$/i.exec(String(name)) ?? [];
    if (!group || !property || property in Object.prototype) {
      problems.push(
        `The setting ${show(name ?? entry)} needs a name of two parts, such as shop.enabled.`,
      );
      continue;
    }
    if (seen.has(`${name} ${domain}`))
      problems.push(`${name} is defined twice in the domain ${domain}. Remove one.`);
    seen.add(`${name} ${domain}`);
    const parameters = groups.get(group) ?? new Map<string, DataParameter>();
    const merged = parameters.get(property) ?? { default: null, metadata: {} };
    const own = { ...(description == null ? {} : { help: description }), ...metadata };
    if (domain === 'default') {
      merged.default = initial;
      merged.metadata = { ...merged.metadata, ...own };
    } else {
      const domains = { ...merged.metadata.domains, [domain]: initial };
      merged.metadata = { ...own, ...merged.metadata, domains };
    }
    groups.set(group, parameters.set(property, merged));
  }
  return groups;
}

/** Data becomes classes, so that one model serves both. */
export function classesFromData(groups: DataGroups): SettingsClass[] {
  return [...groups].map(([name, parameters]) => {
    const type = class {
      constructor() {
        for (const [property, one] of parameters) Reflect.set(this, property, one.default);
      }
    };
    Object.defineProperty(type, 'name', { value: pascalCase(`${name}-Settings`) });
    for (const [property, { metadata }] of parameters)
      SettingsParameter(metadata)(type.prototype, property);
    Settings({ name })(type);
    dataClasses.add(type);
    return type;
  });
}
