/** What a field holds. `bigint` and `decimal` values may be text, to keep every digit. */
export type FieldType =
  | 'string'
  | 'integer'
  | 'bigint'
  | 'number'
  | 'decimal'
  | 'boolean'
  | 'date'
  | 'datetime'
  | 'array'
  | 'object'
  | 'relation'
  | 'unknown';

/** What is known of a field's values. */
export interface FieldFacts {
  type?: FieldType;
  description?: string;
  example?: unknown;
  enum?: readonly unknown[];
  /** What to show for the values of `enum`: `{ 0: 'Draft' }`. A numeric enum gives its names. */
  enumLabels?: Readonly<Record<string, string>>;
  minimum?: number;
  maximum?: number;
  maxLength?: number;
  /** The source of a regular expression, which matches anywhere unless it is anchored. */
  pattern?: string;
  /** Whether a value must be given. */
  required?: boolean;
  isUrl?: boolean;
  isEmail?: boolean;
}

const FACTS: Record<keyof FieldFacts, true> = {
  type: true,
  description: true,
  example: true,
  enum: true,
  enumLabels: true,
  minimum: true,
  maximum: true,
  maxLength: true,
  pattern: true,
  required: true,
  isUrl: true,
  isEmail: true,
};

/** The facts in an object, and all else that it has. */
export function splitFacts<Both extends FieldFacts>(
  both: Both,
): [FieldFacts, Omit<Both, keyof FieldFacts>] {
  const part = (isFact: boolean): object =>
    Object.fromEntries(Object.entries(both).filter(([key]) => key in FACTS === isFact));
  return [part(true), part(false) as Omit<Both, keyof FieldFacts>];
}
