import type { FieldDescriptor } from '@nestwright/field';
import { fitsSignedInteger, significantDigits } from '@nestwright/kit/internal';
import { controls, FormValueError, type FormControl } from '@nestwright/ui';
import type { AdminField } from '../model/admin-field';
import type { EntityModel } from '../model/entity-model';
import { transformedControl } from './transformed-control';

const SQLITE_FLOAT_DIGITS = 15;

const YES_NO = [
  { value: true, label: 'Yes' },
  { value: false, label: 'No' },
];

function textControl({ descriptor, column }: AdminField): FormControl {
  const { isEmail, isUrl, maxLength = 0 } = descriptor;
  if (isEmail || isUrl) return controls.text({ inputmode: isEmail ? 'email' : 'url' });
  return /text$/.test(String(column?.type)) || maxLength > 500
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

function controlByType(field: AdminField): FormControl {
  const { descriptor, column } = field;
  if (descriptor.enum) return enumControl(descriptor);
  switch (descriptor.type) {
    case 'string':
      return textControl(field);
    case 'boolean':
      return column?.isNullable ? controls.select(YES_NO) : controls.checkbox();
    case 'number':
      return controls.float();
    case 'date':
    case 'integer':
    case 'bigint':
    case 'decimal':
    case 'datetime':
      return controls[descriptor.type]();
    default:
      return column?.type === 'simple-array' ? controls.lines() : controls.json();
  }
}

/** Digits that a column would drop: SQLite stores as a float whatever is no integer of 64 bits. */
function sqliteProblem(text: string): string | undefined {
  if (fitsSignedInteger(text, 64)) return undefined;
  return significantDigits(text).length > SQLITE_FLOAT_DIGITS
    ? `SQLite would round this. It keeps whole numbers below 2^63, and ${SQLITE_FLOAT_DIGITS} digits of others.`
    : undefined;
}

/** What the column would refuse, or silently change, and no class-validator rule need mention. */
function storageProblem({ descriptor, column }: AdminField, value: unknown): string | undefined {
  const { type, maxLength }: FieldDescriptor = descriptor;
  if (typeof value === 'string' && value.includes('\0')) return 'Remove the NUL character.';
  if (type === 'string' && maxLength && [...String(value)].length > maxLength)
    return `Enter at most ${maxLength} characters.`;
  if (column?.type === 'simple-array' && (value as string[]).some((item) => item.includes(',')))
    return 'An item cannot hold a comma.';
  const decimals = type === 'decimal' ? (/\.(\d*[1-9])/.exec(String(value))?.[1]?.length ?? 0) : 0;
  if (column?.scale != null && decimals > column.scale)
    return `Enter at most ${column.scale} decimal places.`;
  return undefined;
}

/** The control for a field that is a column. */
export function fieldControl({ dialect }: EntityModel, field: AdminField): FormControl {
  const control = controlByType(field);
  const { descriptor, column } = field;
  // Text that is optional but not nullable, as with `default: ''`, is cleared to empty text.
  const emptyText =
    descriptor.type === 'string' && !descriptor.enum && !descriptor.required && !column?.isNullable;
  const mayRound = dialect === 'sqlite' && ['bigint', 'decimal'].includes(descriptor.type);
  return transformedControl(field, {
    ...control,
    parse(text, previous) {
      const value = control.parse(text, previous);
      if (value === null) return emptyText ? '' : null;
      const problem =
        storageProblem(field, value) ?? (mayRound ? sqliteProblem(value as string) : undefined);
      if (problem) throw new FormValueError(problem);
      return value;
    },
  });
}
