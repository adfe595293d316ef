import { messageOf } from '@nestwright/kit';
import { parseStrictJson } from '@nestwright/kit/internal';
import type { FormControl } from '@nestwright/ui';
import { frozenJson } from './json';
import { ValueError, type ValueType } from './value-type';

/** A type of the app's own, such as a colour. Any object of this shape will do. */
export interface SettingsType<Value = unknown> {
  /** What `@SettingsParameter({ type })` names. */
  readonly name: string;
  /** Gives JSON for the store. */
  encode(value: Value): unknown;
  /** Gives the value again, and throws for anything that is not one. */
  decode(stored: unknown): Value;
  /** Without one, forms edit the encoded JSON. */
  readonly control?: FormControl<Value>;
  /** Reads a variable or an argument. Without it, `decode` gets the text, or else its JSON. */
  parse?(text: string): Value;
}

function refusing<T>(name: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw new ValueError(`must be a valid ${name}: ${messageOf(error).replace(/\.$/, '')}`);
  }
}

function decodeText(type: SettingsType, text: string): unknown {
  if (/^\s*[[{]/.test(text)) return type.decode(parseStrictJson(text));
  try {
    return type.decode(text);
  } catch (error) {
    if (!/^(-?\d+(\.\d+)?|true|false)$/.test(text.trim())) throw error;
    return type.decode(parseStrictJson(text));
  }
}

/** A value passes through its stored form, so what is accepted also comes back from a store. */
export function customType(type: SettingsType): ValueType {
  const encode: ValueType['encode'] = (value) => frozenJson(type.encode(value));
  const copy = (value: unknown): unknown => Object.freeze(type.decode(encode(value)));
  return {
    encode,
    control: type.control,
    accept: (value) => refusing(type.name, () => copy(value)),
    decode: (stored) => refusing(type.name, () => Object.freeze(type.decode(stored))),
    parse: (text) =>
      refusing(type.name, () => copy(type.parse ? type.parse(text) : decodeText(type, text))),
  };
}
