import type { FieldDescriptor } from '@nestwright/field';
import { fitsSignedInteger, mayBeRounded, significantDigits } from '@nestwright/kit/internal';
import { controls, FormValueError, type FormControl } from '@nestwright/ui';
import type { AdminField } from '../model/admin-field';
import { asText, isTextual, itemChoices, sqlTypeOf } from '../model/column-types';
import type { EntityModel } from '../model/entity-model';
import { shownDefault } from './column-default';
import { transformedControl } from './transformed-control';

const SQLITE_FLOAT_DIGITS = 15;

/** MySQL's is a duration too, of up to 838 hours either way. */
const TIME = /^-?\d{1,3}:[0-5]\d(:[0-5]\d(\.\d+)?)?$/;

const YES_NO = [
  { value: true, label: 'Yes' },
  { value: false, label: 'No' },
];

function textControl({ descriptor, column }: AdminField): FormControl {
  const { isEmail, isUrl, maxLength = 0 } = descriptor;
  if (descriptor.writeOnly) return controls.password();
  if (isEmail || isUrl) return controls.text({ inputmode: isEmail ? 'email' : 'url' });
  return /^(\w*(?<!ci)text|xml)$/.test(String(column?.type)) || maxLength > 500
    ? controls.textarea()
    : controls.text();
}

function enumControl({ enum: values, enumLabels }: FieldDescriptor): FormControl {
  return controls.select(
    (values as (string | number)[]).map((value) => ({
      value,
      label: enumLabels?.[value] ?? String(value),
    })),
  );
}

/** A box has no way to say "as it is", which a write-only value or an unknown default needs. */
function booleanControl(field: AdminField, creating: boolean): FormControl {
  const { column, descriptor } = field;
  const hasUnknownDefault =
    creating && column?.default != null && shownDefault(field) === undefined;
  const mayBeEmpty = column?.isNullable || descriptor.writeOnly || hasUnknownDefault;
  return mayBeEmpty ? controls.select(YES_NO) : controls.checkbox();
}

function listControl({ column, descriptor }: AdminField): FormControl {
  const choices = column && itemChoices(column);
  if (!choices) return column?.type === 'simple-array' ? controls.lines() : controls.json();
  const labelOf = (value: string | number): string =>
    descriptor.enumLabels?.[value] ?? String(value);
  // A numeric enum lists its names beside its numbers.
  const values = choices.filter(
    (one) =>
      !Object.values(descriptor.enumLabels ?? {}).includes(one as string) ||
      typeof one === 'number',
  );
  return controls.checkboxes(values.map((value) => ({ value, label: labelOf(value) })));
}

function controlByType(field: AdminField, creating: boolean): FormControl {
  const { descriptor, column } = field;
  if (column && itemChoices(column)) return listControl(field);
  if (descriptor.enum) return enumControl(descriptor);
  switch (descriptor.type) {
    case 'string':
      return textControl(field);
    case 'boolean':
      return booleanControl(field, creating);
    case 'number':
      return controls.float();
    case 'date':
    case 'integer':
    case 'bigint':
    case 'decimal':
    case 'datetime':
      return controls[descriptor.type]();
    default:
      return listControl(field);
  }
}

/** Digits that a column would drop: SQLite stores as a float whatever is no integer of 64 bits. */
function sqliteProblem(text: string): string | undefined {
  if (fitsSignedInteger(text, 64)) return undefined;
  return significantDigits(text).length > SQLITE_FLOAT_DIGITS
    ? `SQLite would round this. It keeps whole numbers below 2^63, and ${SQLITE_FLOAT_DIGITS} digits of others.`
    : undefined;
}

const isTextMap = (value: object): boolean =>
  !Array.isArray(value) && Object.values(value).every((one) => !one || typeof one !== 'object');

/** The whole numbers within a value that may have been rounded when its JSON was read. */
function roundedIn(value: unknown): unknown[] {
  if (typeof value === 'object' && value !== null) return Object.values(value).flatMap(roundedIn);
  return mayBeRounded(value) ? [value] : [];
}

function jsonProblem(
  { column }: AdminField,
  value: unknown,
  previous: unknown,
): string | undefined {
  if (!column || !/json/.test(String(column.type))) return undefined;
  const typed = new Set(roundedIn(value));
  const kept = roundedIn(previous).find((one) => typed.has(one));
  return kept === undefined
    ? undefined
    : `${JSON.stringify(kept)} is too large to be shown with all its stored digits. Put the right number in quotes.`;
}

/** What the column would refuse, or silently change, and no class-validator rule need mention. */
function storageProblem({ descriptor, column }: AdminField, value: unknown): string | undefined {
  const { type, maxLength }: FieldDescriptor = descriptor;
  if (typeof value === 'string' && value.includes('\0')) return 'Remove the NUL character.';
  if (type === 'string' && maxLength && [...String(value)].length > maxLength)
    return `Enter at most ${maxLength} characters.`;
  if (column?.type === 'simple-array' && (value as string[]).some((item) => item.includes(',')))
    return 'An item cannot hold a comma.';
  if (column?.isArray && !Array.isArray(value)) return 'Enter a list, such as ["a", "b"].';
  if (column?.type === 'hstore' && typeof value === 'object' && !isTextMap(value as object))
    return 'Enter texts by their keys, such as {"a": "b"}.';
  if (column && /^time( without|$)/.test(sqlTypeOf(column)) && !TIME.test(String(value)))
    return 'Enter a time, such as 08:30.';
  const decimals = type === 'decimal' ? (/\.(\d*[1-9])/.exec(String(value))?.[1]?.length ?? 0) : 0;
  if (column?.scale != null && decimals > column.scale)
    return `Enter at most ${column.scale} decimal places.`;
  return undefined;
}

/** The control for a field that is a column. */
export function fieldControl(
  { dialect }: EntityModel,
  field: AdminField,
  creating: boolean,
): FormControl {
  const control = controlByType(field, creating);
  const { descriptor, column } = field;
  // Text that is optional but not nullable, as with `default: ''`, is cleared to empty text.
  const emptyText =
    descriptor.type === 'string' &&
    !descriptor.enum &&
    !descriptor.required &&
    !column?.isNullable &&
    !(column && isTextual(column));
  const mayRound = dialect === 'sqlite' && ['bigint', 'decimal'].includes(descriptor.type);
  return transformedControl(field, {
    ...control,
    format: (value) => control.format(asText(column, value)),
    parse(text, previous) {
      const value = control.parse(text, previous);
      if (value === null) return emptyText ? '' : null;
      const problem =
        storageProblem(field, value) ??
        jsonProblem(field, value, previous) ??
        (mayRound ? sqliteProblem(value as string) : undefined);
      if (problem) throw new FormValueError(problem);
      return value;
    },
  });
}
