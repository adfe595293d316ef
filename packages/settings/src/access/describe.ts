import { createHash } from 'node:crypto';
import { labelOf } from '@nestwright/kit';
import type { ParameterDefinition } from '../define/definition';
import { encode, masked } from '../layers/convert';
import type { SettingExplanation, SettingLayer } from '../layers/layer';
import type { LiveSettings } from '../runtime/live-settings';
import { storedValue } from '../stores/sections';
import type { Section } from '../stores/settings-store';
import { compactJson } from '../types/json-text';
import type { Json } from '../types/value-type';
import { formatYaml } from '../types/yaml';
import { addressOf } from '../write/edit';
import type { LimitedEditor } from './limited-editor';
import type { SettingsEditor } from './settings-editor';

/** `maxRetries` gives `Max retries`. */
export function titleOf({ name, label }: { name: string; label?: string }): string {
  return label ?? labelOf(name);
}

/** A value as `settings:set` takes it. */
export function asText(parameter: ParameterDefinition, value: unknown): string {
  const json = encode(parameter, value);
  if (json == null) return '';
  if (parameter.typeName === 'yaml') return formatYaml(json).trimEnd();
  return typeof json === 'string' && parameter.typeName !== 'json' ? json : compactJson(json);
}

/** An ignored value has no type, and is shown as it was found. */
export function layerText(
  parameter: ParameterDefinition,
  { value, problem }: SettingLayer,
): string {
  return problem ? compactJson(value) : asText(parameter, value);
}

export function explanationJson(
  parameter: ParameterDefinition,
  { key, value, layers, winner }: SettingExplanation,
): object {
  const json = (layer: SettingLayer): object =>
    layer.problem ? layer : { ...layer, value: encode(parameter, layer.value) };
  return {
    key,
    value: encode(parameter, value) ?? null,
    layers: layers.map(json),
    winner: json(winner),
  };
}

export function summaryOf(
  parameter: ParameterDefinition,
  { key, value, winner }: SettingExplanation,
): object {
  return { key, value: encode(parameter, value) ?? null, layer: winner.kind };
}

/** Changes whenever the saved value does. */
export function revisionOf(stored: Json | undefined): string {
  return createHash('sha256')
    .update(stored === undefined ? '' : compactJson(stored))
    .digest('base64url')
    .slice(0, 16);
}

/** What is saved in the place that the editor writes to. */
export function savedIn(editor: SettingsEditor, live: LiveSettings): Section | undefined {
  return editor.editing().section(live.links[0], addressOf(live, editor.target));
}

/** A class and its values, as the API and `settings:list --json` give them. */
export function describeSettings(
  editor: SettingsEditor,
  live: LiveSettings,
  reader: Pick<LimitedEditor, 'explain'> = editor,
): object {
  const { name, label, description, icon, parameters } = live.definition;
  const section = savedIn(editor, live);
  return {
    name,
    label,
    description,
    icon,
    parameters: [...parameters.values()].map((parameter) => {
      const {
        key,
        typeName: type,
        label,
        help,
        group,
        choices,
        env,
        secret,
        required,
        tags,
      } = parameter;
      return {
        ...summaryOf(parameter, reader.explain(key)),
        ...{ type, label, help, group, choices, env, secret, required, tags },
        default: encode(parameter, masked(parameter, parameter.default)),
        locked: live.lockOf(parameter.name) !== undefined,
        revision: revisionOf(storedValue(section, parameter.name)),
      };
    }),
  };
}
