import { messageOf } from '@nestwright/kit';
import { parseStrictJson } from '@nestwright/kit/internal';
import type { SettingsChoice } from '../define/settings-parameter.decorator';
import { frozenJson } from './json';
import { MB } from './json-size';
import { plainType } from './scalar-types';
import { ValueError, type Json, type ValueType } from './value-type';
import { parseYaml } from './yaml';

/** More than any value within the limits needs. Far longer YAML would exhaust the memory. */
const MAX_YAML_LENGTH = 6 * MB;

function jsonIn(text: string): unknown {
  try {
    return parseStrictJson(text);
  } catch (error) {
    throw new ValueError(`must be JSON: ${messageOf(error)}`);
  }
}

export const jsonType: ValueType = {
  accept: (value) => frozenJson(value),
  decode: (value) => frozenJson(value),
  parse: (text) => frozenJson(jsonIn(text)),
  encode: (value) => value as Json,
};

/** JSON data that is written as YAML. */
export const yamlType: ValueType = {
  ...jsonType,
  parse(text) {
    if (text.length > MAX_YAML_LENGTH)
      throw new ValueError(`is larger than the limit of ${MAX_YAML_LENGTH / MB} MB of YAML`);
    try {
      return frozenJson(parseYaml(text));
    } catch (error) {
      throw new ValueError(`must be YAML: ${messageOf(error)}`);
    }
  },
};

/** One of some values. As text, a choice is its value or else its label. */
export function choiceType(choices: readonly SettingsChoice[]): ValueType {
  const find = (text: string): SettingsChoice | undefined =>
    choices.find(({ value }) => `${value}` === text) ?? choices.find(({ label }) => label === text);
  return plainType(
    `one of ${choices.map(({ value }) => value).join(', ')}`,
    (given) => choices.some(({ value }) => value === given),
    (text) => (find(text) ?? find(text.trim()))?.value,
  );
}

/** As text, a list is a JSON array or has commas between its items. */
export function listType(item: ValueType): ValueType {
  const each = (list: unknown, convert: (value: unknown) => unknown): readonly unknown[] => {
    if (!Array.isArray(list)) throw new ValueError('must be a list');
    const items = Array.from(list, (value, index) => {
      try {
        return convert(value);
      } catch (error) {
        if (!(error instanceof ValueError)) throw error;
        throw new ValueError(`must be a list whose item ${index + 1} ${error.message}`);
      }
    });
    return Object.freeze(items);
  };
  const decode = (stored: unknown): unknown => each(stored, (value) => item.decode(value));
  return {
    decode,
    accept: (list) => each(list, (value) => item.accept(value)),
    encode: (list) => (list as unknown[]).map((value) => item.encode(value)),
    parse(text) {
      if (text.trimStart().startsWith('[')) return decode(jsonIn(text));
      const parts = text.trim() === '' ? [] : text.split(',');
      return each(parts, (part) => item.parse(String(part).trim()));
    },
  };
}
