import { parseBoolean } from '@nestwright/kit/internal';
import type { FormControl } from '../form-control';
import { refuse } from './input-control';

type Scalar = string | number | boolean;

/** A value to choose, with its label if that is not the value itself. */
export type Choice<Value extends Scalar = Scalar> = Value | { value: Value; label: string };

function listOf<Value extends Scalar>(
  choices: readonly Choice<Value>[],
): {
  options: { text: string; label: string }[];
  texts: string[];
  read: (text: string) => Value;
} {
  const labelled = choices.map((choice) =>
    typeof choice === 'object' ? choice : { value: choice, label: String(choice) },
  );
  const values = new Map(labelled.map(({ value }) => [String(value), value]));
  return {
    options: labelled.map(({ value, label }) => ({ text: String(value), label })),
    texts: [...values.keys()],
    read: (text) => values.get(text) ?? refuse('Choose from the list.'),
  };
}

/** Ticked or not. For a boolean that may be null, use `select()`. */
export function checkbox(): FormControl<boolean> {
  const control: FormControl<boolean> = {
    template: '@Ui/controls/checkbox.njk',
    // Its hidden input tells a box that is not ticked from a field that was not sent.
    format: (value) => ({ '': value ? ['false', 'true'] : ['false'] }),
    parse: ({ '': texts = [] }) =>
      texts.map((text) => parseBoolean(text) ?? refuse('Give true or false.')).includes(true),
  };
  return Object.assign(control, { inline: true });
}

/** One of a list. */
export function select<Value extends Scalar>(
  choices: readonly Choice<Value>[],
): FormControl<Value> {
  const { read, ...list } = listOf(choices);
  const control: FormControl<Value> = {
    template: '@Ui/controls/select.njk',
    format: (value) => ({ '': [value === null ? '' : String(value)] }),
    parse: ({ '': [text = '', ...more] = [] }) =>
      more.length > 0 ? refuse('Choose one.') : text === '' ? null : read(text),
  };
  return Object.assign(control, list);
}

/** Any number of a list. */
export function checkboxes<Value extends Scalar>(
  choices: readonly Choice<Value>[],
): FormControl<Value[]> {
  const { read, ...list } = listOf(choices);
  // In the order in which the page has them, where values that are no longer offered come last.
  const position = (text: string): number =>
    list.texts.includes(text) ? list.texts.indexOf(text) : list.texts.length;
  const control: FormControl<Value[]> = {
    template: '@Ui/controls/checkboxes.njk',
    grouped: true,
    format: (values) => ({
      '': ['', ...(values ?? []).map(String).sort((a, b) => position(a) - position(b))],
    }),
    parse: ({ '': texts = [] }) => texts.filter(Boolean).map(read),
  };
  return Object.assign(control, list);
}
