import { nameIn, type ParameterDefinition, type SettingsDefinition } from '../define/definition';
import { compactJson } from '../types/json-text';
import { encode } from './convert';
import type { ReadVariable } from './environment';

const REFERENCE = /%%([a-z][\w.-]*)%%|%([a-z][\w.-]*)%/gi;
// Values that each repeat the next one would otherwise grow exponentially.
const MAX_STEPS = 1000;
/** Of all the text that one value takes in. */
const MAX_LENGTH = 16 * 2 ** 20;

function textOf(value: unknown): string {
  if (typeof value === 'string') return value;
  return value == null ? '' : compactJson(value);
}

export interface Expansion {
  value: unknown;
  /** Why a reference was left as it is written. */
  problem?: string;
}

/** Fills in `%mail.sender%`. What names neither a setting nor an allowed config key is text. */
export class References {
  private readonly parameters = new Map<string, ParameterDefinition>();
  private readonly names = new Set<string>();
  private readonly lazy = new Set<string>();
  private readonly secretVariables = new Set<string>();

  constructor(
    definitions: readonly SettingsDefinition[],
    private readonly configKeys: readonly string[],
    private readonly readConfig: ReadVariable,
  ) {
    for (const { name, parameters, lazy } of definitions) {
      this.names.add(name);
      if (lazy) this.lazy.add(name);
      for (const parameter of parameters.values()) {
        this.parameters.set(parameter.key, parameter);
        if (parameter.secret && parameter.env) this.secretVariables.add(parameter.env.name);
      }
    }
  }

  foundIn(
    { typeName, secret, choiceProvider }: ParameterDefinition,
    value: unknown,
  ): value is string {
    const isText = (typeName === 'string' || typeName === 'text') && !secret && !choiceProvider;
    if (!isText || typeof value !== 'string' || !value.includes('%')) return false;
    return [...value.matchAll(REFERENCE)].some(([, escaped, key]) =>
      this.knows(escaped ?? key ?? ''),
    );
  }

  /** The settings that a value names. A config key stands for those that read the same variable. */
  keysIn(parameter: ParameterDefinition, value: unknown): string[] {
    if (!this.foundIn(parameter, value)) return [];
    const named = new Set([...value.matchAll(REFERENCE)].flatMap(([, , key]) => key ?? []));
    return [...named]
      .filter((key) => this.knows(key))
      .flatMap((key) => {
        if (this.parameters.has(key) || !this.configKeys.includes(key)) return key;
        const readers = [...this.parameters.values()].filter(({ env }) => env?.name === key);
        return readers.map((reader) => reader.key);
      });
  }

  /** `written` gives the value of another setting, with its own references still in it. */
  expand(
    start: ParameterDefinition,
    value: unknown,
    written: (parameter: ParameterDefinition) => unknown,
  ): Expansion {
    let problem: string | undefined;
    let steps = 0;
    let length = 0;
    const fill = (parameter: ParameterDefinition, text: unknown, path: string[]): unknown => {
      if (!this.foundIn(parameter, text)) return text;
      return text.replace(REFERENCE, (whole, escaped: string | undefined, key: string) => {
        if (!this.knows(escaped ?? key)) return whole;
        if (escaped) return `%${escaped}%`;
        if (length > MAX_LENGTH) return whole;
        const refusal = ++steps > MAX_STEPS ? 'has too many references' : this.refusal(key, path);
        problem ??= refusal;
        if (refusal) return whole;
        const other = this.parameters.get(key);
        const source = other ? written(other) : this.readConfig(key);
        length += textOf(other ? encode(other, source) : source).length;
        if (length > MAX_LENGTH) {
          problem ??= 'takes in more than 16 MB through its references';
          return whole;
        }
        return textOf(other ? encode(other, fill(other, source, [...path, key])) : source);
      });
    };
    return { value: fill(start, value, [start.key]), problem };
  }

  private knows(key: string): boolean {
    return this.configKeys.includes(key) || (key.includes('.') && this.names.has(nameIn(key)));
  }

  private refusal(key: string, path: string[]): string | undefined {
    const other = this.parameters.get(key);
    if (other?.secret || this.secretVariables.has(key))
      return `must not refer to the secret ${key}`;
    if (this.lazy.has(nameIn(key)) && nameIn(key) !== nameIn(path[0] ?? ''))
      return `must not refer to ${key}, whose class is lazy`;
    if (path.includes(key)) return `must not refer in a circle: ${[...path, key].join(' → ')}`;
    return other || this.configKeys.includes(key)
      ? undefined
      : `refers to ${key}, which is no setting`;
  }
}
