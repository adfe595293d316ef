import { looseName } from '@nestwright/kit/internal';
import type { SettingsDefinition } from '../define/definition';
import { DOMAINS } from '../layers/domains';
import type { Section } from '../stores/settings-store';

const PLACE_KEYS = ['domain', 'scope'];

/**
 * A warning for each stored name that differs from a known one only in case, accents or punctuation.
 * Other unknown names pass without a word, since they may belong to another release of the app.
 */
export function misspeltNames(
  definitions: readonly SettingsDefinition[],
  sections: readonly Section[],
  source: string,
): string[] {
  const check = (
    names: string[],
    known: ReadonlyMap<string, unknown>,
    prefix: string,
  ): string[] => {
    const unknown = names.filter((name) => !known.has(name));
    if (unknown.length === 0) return [];
    const spellings = new Map([...known.keys()].map((name) => [looseName(name), name]));
    return unknown.flatMap((name) => {
      if (prefix !== '' && PLACE_KEYS.includes(name))
        return `${source} has "${name}" among the values of "${prefix.slice(0, -1)}", so they apply to the whole app. Move it beside "values".`;
      const meant = spellings.get(looseName(name));
      return meant === undefined
        ? []
        : `${source} has "${prefix}${name}", which is ignored. Did you mean "${prefix}${meant}"?`;
    });
  };
  const byName = new Map(definitions.map((definition) => [definition.name, definition]));
  return sections.flatMap(({ settings, values }) => {
    const definition = byName.get(settings);
    if (definition) return check(Object.keys(values), definition.parameters, `${settings}.`);
    return settings === DOMAINS ? [] : check([settings], byName, '');
  });
}
