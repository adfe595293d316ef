import { isNumberText, parseBoolean, parseSafeInteger } from '@nestwright/kit/internal';
import { dateType } from './date-type';
import { ValueError, type Json, type ValueType } from './value-type';

/** A type whose values are stored as they are. `fromText` gives undefined for text it refuses. */
export function plainType(
  expected: string,
  fits: (value: unknown) => boolean,
  fromText: (text: string) => unknown,
): ValueType {
  const accept = (value: unknown): unknown => {
    if (!fits(value)) throw new ValueError(`must be ${expected}`);
    // JSON has no negative zero, so it would not come back from a store.
    return value === 0 ? 0 : value;
  };
  return {
    accept,
    decode: accept,
    parse: (text) => accept(fromText(text)),
    encode: (value) => value as Json,
  };
}

const text = plainType('a string', (value) => typeof value === 'string', String);

export const SCALAR_TYPES = {
  string: text,
  text,
  integer: plainType('a whole number of at most 2^53 - 1', Number.isSafeInteger, (given) =>
    parseSafeInteger(given.trim()),
  ),
  float: plainType('a number, such as 1234.5', Number.isFinite, (given) =>
    isNumberText(given.trim()) ? Number(given) : undefined,
  ),
  boolean: plainType('true or false', (value) => typeof value === 'boolean', parseBoolean),
  date: dateType as ValueType,
};

export type ScalarTypeName = keyof typeof SCALAR_TYPES;

export function scalarType(name: string = ''): ValueType | undefined {
  return Object.hasOwn(SCALAR_TYPES, name) ? SCALAR_TYPES[name as ScalarTypeName] : undefined;
}
