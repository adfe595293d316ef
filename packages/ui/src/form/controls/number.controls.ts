import { isNumberText, parseSafeInteger } from '@nestwright/kit/internal';
import type { FormControl } from '../form-control';
import { input, refuse } from './input-control';

// These are text inputs, because a number input submits what it cannot read as empty.
const NUMERIC = { class: 'short', autocomplete: 'off' };

function matching(typed: string, isValid: (text: string) => boolean, kind: string): string {
  const text = typed.trim();
  return isValid(text) ? text : refuse(`Enter ${kind}, without thousands separators.`);
}

const isWhole = (text: string): boolean => /^[+-]?\d+$/.test(text);
const isDecimal = (text: string): boolean => /^[+-]?\d+(\.\d+)?$/.test(text);
const whole = (typed: string): string => matching(typed, isWhole, 'a whole number');

/** A whole number that a `number` holds exactly. */
export function integer(): FormControl<number> {
  return input({
    attributes: NUMERIC,
    parse: (typed) => parseSafeInteger(whole(typed)) ?? refuse('This number is too large.'),
  });
}

/** A number, with a decimal point. */
export function float(): FormControl<number> {
  return input({
    attributes: NUMERIC,
    parse(typed) {
      const value = Number(matching(typed, isNumberText, 'a number such as 12.5'));
      return Number.isFinite(value) ? value : refuse('This number is too large.');
    },
  });
}

/** A whole number of any size, as text. */
export function bigint(): FormControl<string> {
  return input({ attributes: NUMERIC, parse: (typed) => BigInt(whole(typed)).toString() });
}

/** A number with any count of digits, as text. */
export function decimal(): FormControl<string> {
  return input({
    attributes: NUMERIC,
    parse: (typed) => matching(typed, isDecimal, 'a number such as 12.5').replace(/^\+/, ''),
  });
}
