import { messageOf } from '@nestwright/kit';
import { findTooLargeNumber, scanJsonKeys } from '@nestwright/kit/internal';
import type { FormControl } from '../form-control';
import { input, refuse } from './input-control';

const CODE = { class: 'code', spellcheck: 'false' };

const asTyped = (text: string): string => text;

/** One line, as typed. */
export function text(attributes?: Record<string, string>): FormControl<string> {
  return input({ attributes, parse: asTyped });
}

/** Several lines. */
export function textarea(): FormControl<string> {
  return input({ type: 'textarea', parse: asTyped });
}

/** Never shows its value. Left empty, it keeps it. */
export function password(): FormControl<string> {
  return input({
    type: 'password',
    attributes: { autocomplete: 'new-password' },
    format: () => '',
    parse: asTyped,
  });
}

/** A list of text, one item a line. */
export function lines(): FormControl<string[]> {
  const control = input<string[]>({
    type: 'textarea',
    format: (items) => items.join('\n'),
    parse: (typed) =>
      typed
        .split('\n')
        .map((line) => line.trim())
        .filter(Boolean),
  });
  return { ...control, parse: (typed, previous) => control.parse(typed, previous) ?? [] };
}

function parseJson(typed: string): unknown {
  let value: unknown;
  try {
    value = JSON.parse(typed);
  } catch (error) {
    refuse(`This is not JSON: ${messageOf(error)}`);
  }
  const large = findTooLargeNumber(typed);
  if (large) refuse(`${large.token} is too large to keep its digits. Put it in quotes.`);
  const { repeated } = scanJsonKeys(typed);
  if (repeated) refuse(`The key ${repeated.token} is given twice. Remove one.`);
  return value;
}

/** Any JSON value. */
export function json(): FormControl<unknown> {
  return input({
    type: 'textarea',
    attributes: CODE,
    format: (value) => JSON.stringify(value, null, 2),
    parse: parseJson,
  });
}
