import { isPlainWhere } from '@nestwright/kit/internal/database';
import { InstanceChecker, type ObjectLiteral } from 'typeorm';
import type { Where } from '../admin.options';

/** The values that a scope fixes, such as the tenant, for a new record to start from. */
export function fixedValues(where: Where | undefined): ObjectLiteral {
  const [only, second] = [where ?? []].flat();
  const isFixed = (value: unknown): boolean =>
    isPlainWhere(value)
      ? Object.values(value).every(isFixed)
      : !Array.isArray(value) && !InstanceChecker.isFindOperator(value);
  return only && !second
    ? Object.fromEntries(Object.entries(only).filter(([, value]) => isFixed(value)))
    : {};
}
