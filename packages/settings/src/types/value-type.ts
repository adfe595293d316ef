import { inspect } from 'node:util';
import type { FormControl } from '@nestwright/ui';

export type Json = string | number | boolean | null | readonly Json[] | JsonObject;
export interface JsonObject {
  readonly [key: string]: Json;
}

/** Says what is wrong, as the rest of a sentence about a parameter: `must be a whole number`. */
export class ValueError extends Error {}

/** How values of one type enter and leave. Each way in throws `ValueError` or gives a safe copy. */
export interface ValueType<T = unknown> {
  /** From code. */
  accept(value: unknown): T;
  /** From the environment or the command line. */
  parse(text: string): T;
  /** From a store. */
  decode(stored: unknown): T;
  /** To a store. */
  encode(value: T): Json;
  /** The form control of a type that the app has added. */
  control?: FormControl;
}

const MAX_SHOWN = 1000;

/** A value on one line, for a message. */
export function show(value: unknown): string {
  const text = inspect(value, { breakLength: Infinity, maxStringLength: 80, maxArrayLength: 10 });
  return text.length > MAX_SHOWN ? `${text.slice(0, MAX_SHOWN)}…` : text;
}
