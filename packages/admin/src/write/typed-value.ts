import { isDay, survivesDouble } from '@nestwright/kit/internal';
import { getMetadataStorage } from 'class-validator';
import type { AdminField } from '../model/admin-field';

type Declared = 'number' | 'date' | 'string';

/** The type of value that a class-validator rule takes, by the rule's name. */
const RULE_TYPES: [Declared, RegExp][] = [
  ['string', /^(isString|isDecimal|isNumberString|isCurrency|isDateString|isIso8601|matches)$/],
  ['number', /^(isNumber|isInt|min|max|isPositive|isNegative|isDivisibleBy|isL(at|ong)itude)$/],
  ['date', /^(isDate|minDate|maxDate)$/],
];
const REFLECTED = new Map<string | undefined, Declared>([
  ['String', 'string'],
  ['Number', 'number'],
  ['Date', 'date'],
]);

/** What the entity's own code takes a property for. `number | null` shows only in its rules. */
function declaredType({ holders, descriptor: { name } }: AdminField): Declared | undefined {
  const holder = holders.at(-1) ?? Object;
  const rules = getMetadataStorage()
    .getTargetValidationMetadatas(holder, '', false, true)
    .filter(({ propertyName }) => propertyName === name);
  const byRule = RULE_TYPES.find(([, names]) => rules.some((rule) => names.test(rule.name ?? '')));
  const reflected = Reflect.getMetadata('design:type', holder.prototype as object, name) as
    { name: string } | undefined;
  return byRule?.[0] ?? REFLECTED.get(reflected?.name);
}

/**
 * A value of a control or of the driver as the entity types it. They give a decimal as text and a
 * day as `YYYY-MM-DD`, whatever the property says. A number that would be rounded stays text.
 */
export function typedValue(field: AdminField, value: unknown): unknown {
  const { column, descriptor } = field;
  if (!column || column.transformer || field.relation || value == null) return value;
  const declared = declaredType(field);
  const isExact = descriptor.type === 'decimal' || descriptor.type === 'bigint';

  if (isExact && declared === 'number' && typeof value === 'string')
    return survivesDouble(value) ? Number(value) : value;
  if (isExact && declared === 'string' && typeof value === 'number') return String(value);
  if (
    descriptor.type === 'date' &&
    declared === 'date' &&
    typeof value === 'string' &&
    isDay(value)
  )
    // TypeORM stores the day that the `Date` has in the process's zone, unless the column says UTC.
    return new Date(`${value}T00:00:00${column.utc ? 'Z' : ''}`);
  if (descriptor.type === 'datetime' && declared === 'string' && value instanceof Date)
    return value.toJSON() ?? value;
  return value;
}
