import { NestwrightError } from '@nestwright/kit';
import type { Access } from '@nestwright/ui';

/** Validates, normalises and matches the values of a list. */
export interface ListType {
  /** What pages call a type that a list is given as an object. */
  readonly name?: string;
  /** For lists that do not say. Default `true`. */
  readonly caseSensitive?: boolean;
  /** Whether `#` and `;` are never part of a value, and so always start a comment in a file. */
  readonly bareComments?: boolean;
  /** The form in which a value is stored. Throws `InvalidValueError` to refuse it. */
  normalize(value: string): string;
  /** The entries that would match `value`, to be found by index. Default: its normal form. */
  candidates?(value: string): string[];
  /** For patterns, in place of `candidates`: `has()` tries it on every entry of the list. */
  matches?(entry: string, value: string): boolean;
  /** Looks elsewhere for a value that no entry matches. */
  lookUp?(
    value: string,
    list: { name: string; caseSensitive: boolean },
  ): boolean | Promise<boolean>;
}

/** What a list is declared with. */
export interface ListDefinition {
  /** `text`, `email`, `domain`, `ip`, `path`, the name of an `@AsListType()`, or a type itself. */
  type?: string | ListType;
  /** Default: as the type says. */
  caseSensitive?: boolean;
  /** Shown on the list's page. */
  description?: string;
  /** For a list that another module owns: what its page needs besides `kv.read` and `kv.write`. */
  access?: { read: Access; write: Access };
}

/** A value that a list cannot take. */
export class InvalidValueError extends NestwrightError {
  /** `problem` completes a sentence about the value: `'is not a postcode'`. */
  constructor(value: string, problem: string) {
    const shown = JSON.stringify(value.length > 80 ? `${value.slice(0, 80)}…` : value);
    super('KV_VALUE_INVALID', `${shown} ${problem}.`);
  }
}
