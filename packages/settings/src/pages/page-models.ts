import type { Form } from '@nestwright/ui';
import { asText, titleOf, layerText, savedIn } from '../access/describe';
import type { LimitedEditor } from '../access/limited-editor';
import type { SettingsEditor } from '../access/settings-editor';
import { DOMAINS, type SettingsDomain } from '../layers/domains';
import type { SettingLayer } from '../layers/layer';
import { kindOfScope } from '../layers/scopes';
import type { LiveSettings } from '../runtime/live-settings';
import { storedValue } from '../stores/sections';
import type { HistoryEntry } from '../stores/settings-store';
import { compactJson } from '../types/json-text';
import { MASK } from '../types/secret-cipher';

const KINDS: Record<SettingLayer['kind'], string> = {
  default: 'Default',
  'env-initial': 'Environment',
  store: 'Saved',
  domain: 'Domain',
  scope: 'Scope',
  'env-override': 'Environment',
  test: 'Test',
};

const originOf = ({ kind, source }: SettingLayer): string =>
  kind === 'default' || kind === 'store' ? KINDS[kind] : `${KINDS[kind]} ${source}`;

export const timeOf = (iso: string): string => iso.slice(0, 19).replace('T', ' ');

/** Whether a class can be saved in the editor's scope, if it has one. */
export function suits(
  { target: { scopes } }: SettingsEditor,
  { definition: { owners } }: LiveSettings,
): boolean {
  const scope = scopes.at(-1);
  return scope === undefined || !owners || owners.includes(kindOfScope(scope));
}

export function cardOf(editor: SettingsEditor, live: LiveSettings): object {
  const { name, description, icon = 'sliders-horizontal', parameters } = live.definition;
  const section = savedIn(editor, live);
  const saved = [...parameters.keys()].filter(
    (one) => storedValue(section, one) !== undefined,
  ).length;
  return {
    name,
    label: titleOf(live.definition),
    description,
    icon,
    count: parameters.size,
    saved,
  };
}

/** The parameters whose names, labels, help or tags have every word. */
export function search(
  editor: LimitedEditor,
  classes: readonly LiveSettings[],
  query: string,
): object[] {
  const words = query.toLowerCase().split(/\s+/);
  return classes.flatMap(({ definition }) =>
    [...definition.parameters.values()].flatMap((parameter) => {
      const { key, help, group, tags } = parameter;
      const [label, owner] = [titleOf(parameter), titleOf(definition)];
      const text = [key, label, owner, help, group, ...tags].join(' ').toLowerCase();
      if (!words.every((word) => text.includes(word))) return [];
      const { value, winner } = editor.explain(key);
      return {
        key,
        label,
        owner,
        name: definition.name,
        value: asText(parameter, value),
        origin: originOf(winner),
      };
    }),
  );
}

/** The fields under their headings, each with where its value comes from. */
export function groupsOf(editor: SettingsEditor, { fields }: Form): object[] {
  const editing = editor.editing();
  const rows = fields.map((field) => {
    const setting = editor.runtime.registry.setting(field.name);
    const { live, parameter } = setting;
    const { layers, winner } = editor.explain(field.name);
    const shown = editing.explain(setting).winner;
    return {
      field,
      origin: originOf(shown),
      isDefault: shown.kind === 'default',
      hiddenBy: originOf(winner) === originOf(shown) ? undefined : originOf(winner),
      ignored: layers.find(({ problem }) => problem)?.problem,
      isSaved: storedValue(savedIn(editor, live), parameter.name) !== undefined,
      layers: layers.map((layer) => ({
        label: originOf(layer),
        isSet: layer.value !== undefined,
        value: layerText(parameter, layer),
        wins: layer === winner,
      })),
    };
  });
  // Fields without a heading come first, or they would seem to belong to the one above.
  return [...new Set([undefined, ...fields.map(({ group }) => group)])]
    .map((label) => ({ label, rows: rows.filter(({ field }) => field.group === label) }))
    .filter((group) => group.rows.length > 0);
}

function flagsText(flags: unknown): string | undefined {
  if (!flags) return undefined;
  const { enabled, priority, readOnly } = flags as SettingsDomain;
  return `${enabled ? 'on' : 'off'}, priority ${priority}${readOnly ? ', read-only' : ''}`;
}

const savedText = (value: unknown): string | undefined =>
  value === undefined ? undefined : compactJson(value);

export function historyRow(entry: HistoryEntry): object {
  const isDomain = entry.settings === DOMAINS;
  const textOf = isDomain ? flagsText : savedText;
  const changes = entry.changes.map(({ name, before, after, secret }) => ({
    key: isDomain ? `Domain ${name}` : `${entry.settings}.${name}`,
    sides: [before, after].map((value) => (secret ? MASK : textOf(value))),
  }));
  return {
    ...entry,
    time: timeOf(entry.at),
    changes,
    canRollBack: entry.changes.some(({ secret }) => !secret),
  };
}
