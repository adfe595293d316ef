import { InvalidArgumentError } from 'commander';
import { parseBoolean } from '../internal/booleans';
import { parseSafeInteger } from '../internal/numbers';
import type { InputProperty, InputType } from './input.decorators';

const TYPES: Record<string, InputType> = {
  String: 'string',
  Number: 'number',
  Boolean: 'boolean',
  Array: 'list',
};

/** The declared type, else what the compiler or the default shows. */
export function inputTypeOf(
  input: object,
  { key, type, choices }: InputProperty,
): InputType | undefined {
  const reflected = Reflect.getMetadata('design:type', input, key) as { name: string } | undefined;
  const initial = Reflect.get(input, key) as object | undefined;
  return (
    type ??
    TYPES[reflected?.name ?? ''] ??
    TYPES[initial?.constructor.name ?? ''] ??
    (choices && 'string')
  );
}

function refuse(reason: string): never {
  throw new InvalidArgumentError(reason);
}

function parseOne(text: string, type: InputType, choices?: readonly string[]): unknown {
  if (choices && !choices.includes(text)) refuse(`Choose from: ${choices.join(', ')}.`);
  if (type === 'integer') return parseSafeInteger(text) ?? refuse('It must be a whole number.');
  if (type === 'boolean') return parseBoolean(text) ?? refuse('It must be true or false.');
  if (type !== 'number') return text;
  return /^-?(\d+(\.\d+)?|\.\d+)$/.test(text) ? Number(text) : refuse('It must be a number.');
}

/** Turns the text of an argument or option into its value, adding to the earlier ones of a list. */
export function valueParser(
  type: InputType,
  { choices, separator }: InputProperty,
): (text: string, earlier?: unknown) => unknown {
  if (type !== 'list') return (text) => parseOne(text, type, choices);
  return (text, earlier = []) => {
    const items = separator
      ? text
          .split(separator)
          .map((item) => item.trim())
          .filter(Boolean)
      : [text];
    return [...(earlier as unknown[]), ...items.map((item) => parseOne(item, 'string', choices))];
  };
}
