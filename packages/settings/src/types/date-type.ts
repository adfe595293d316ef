import { types } from 'node:util';
import { parseInstant } from '@nestwright/kit/internal';
import { ValueError, type ValueType } from './value-type';

function refuse(): never {
  throw new TypeError('The date of a setting is read-only. Change a copy: new Date(date).');
}

// Object.freeze() does not stop a date's setters.
const NO_SETTERS = Object.fromEntries(
  Object.getOwnPropertyNames(Date.prototype)
    .filter((name) => name.startsWith('set'))
    .map((name) => [name, { value: refuse }]),
);

function accept(value: unknown): Date {
  if (!types.isDate(value) || !(value.getUTCFullYear() >= 0 && value.getUTCFullYear() <= 9999)) {
    throw new ValueError('must be a valid Date in the years 0 to 9999');
  }
  return Object.freeze(Object.defineProperties(new Date(value), NO_SETTERS));
}

function parse(input: unknown): Date {
  // A time needs its zone, or the value would depend on the machine that reads it.
  const date = typeof input === 'string' && parseInstant(input.trim(), 'refuse');
  if (!date) {
    throw new ValueError('must be a date like 2030-12-31, or with a zone, 2030-12-31T08:00:00Z');
  }
  return accept(date);
}

export const dateType: ValueType<Date> = {
  accept,
  parse,
  decode: parse,
  encode: (date) => date.toISOString(),
};
