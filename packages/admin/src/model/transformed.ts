import { localDay } from '@nestwright/kit/internal';
import type { ValueTransformer } from 'typeorm';
import type { Column } from './admin-field';

const transformersOf = ({ transformer = [] }: Column): ValueTransformer[] => [transformer].flat();

/** Whether it is what a transformer made of text or a number: a `Date`, a `bigint`, a value object. */
export function isWrapped(value: unknown): boolean {
  return typeof value === 'bigint' || (typeof value === 'object' && value !== null);
}

/** What a column stores for a property's value. */
export function unwrap(column: Column, value: unknown): unknown {
  return transformersOf(column).reduce<unknown>((result, one) => one.to(result), value);
}

/** The value that a property has for what its column stores. */
export function wrap(column: Column, stored: unknown): unknown {
  return transformersOf(column).reduceRight<unknown>((result, one) => one.from(result), stored);
}

/**
 * Typed text or a number as its property holds it. Only the transformer can tell whether that is
 * an object, because `Email | null` reflects as nothing.
 */
export function asProperty(column: Column, typed: unknown): unknown {
  if (isWrapped(typed)) return typed;
  try {
    const wrapped = wrap(column, typed);
    return isWrapped(wrapped) ? wrapped : typed;
  } catch {
    // It reads nothing but what it wrote, as a cipher does.
    return typed;
  }
}

/** The day that a `date` column stores. A transformer's `Date` may be midnight in any zone. */
export function storedDay(column: Column, value: unknown): unknown {
  const day = isWrapped(value) ? unwrap(column, value) : value;
  return day instanceof Date ? localDay(day) : day;
}
