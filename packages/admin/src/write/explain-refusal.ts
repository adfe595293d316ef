import { dataFailureOf, driverErrorOf, type DataFailure } from '@nestwright/kit/internal/database';
import type { Column } from '../model/admin-field';
import { sqlTypeOf } from '../model/column-types';
import type { EntityModel } from '../model/entity-model';

/** A write that was turned down for a reason that the visitor can act on. */
export class Refusal extends Error {
  constructor(
    message: string,
    /** The fields that it is about, where those are known. */
    readonly fields: string[] = [],
  ) {
    super(message);
  }
}

type Changes = ReadonlyMap<string, unknown>;

export const TAKEN = 'Another record already has this value.';

const MESSAGES: Record<DataFailure, string> = {
  unique: TAKEN,
  foreignKey: 'Other records depend on this one, or one that it refers to is gone.',
  required: 'A value is required.',
  value: 'A value is too long or out of range for its column, or not in its format.',
  rule: 'This breaks a rule of the database.',
};

/** The columns that a driver's error names, itself or through an index. Values in it are skipped. */
function columnsIn({ metadata }: EntityModel, error: unknown): Column[] {
  const { message = '', constraint, column } = driverErrorOf(error);
  const [, index = constraint, quoted = column] =
    /for key '(?:.*\.)?(.+)'$|(?:[Cc]olumn|Field) '(.+?)'/.exec(message) ?? [];
  const listed = /^\w+(?: NULL)? constraint failed: (.+)/
    .exec(message)?.[1]
    ?.split(', ')
    .map((name) => name.replace(/^.*\./, ''));
  if (index && (index === 'PRIMARY' || /^PK_|_pkey$/.test(index))) return metadata.primaryColumns;
  return (
    [...metadata.uniques, ...metadata.indices].find(({ name }) => name === index)?.columns ??
    metadata.columns.filter(
      ({ databaseName }) => databaseName === quoted || listed?.includes(databaseName),
    )
  );
}

/** PostgreSQL names no column for a value that it refuses, but the value or the type. */
function changesIn({ metadata }: EntityModel, error: unknown, changes: Changes): Column[] {
  const { message = '' } = driverErrorOf(error);
  const changed = metadata.columns.filter(({ propertyPath }) => changes.get(propertyPath) != null);
  const ofType = changed.filter((column) =>
    message.toLowerCase().includes(` ${sqlTypeOf(column)}`),
  );
  const quoted = (ofType.length > 0 ? ofType : changed).filter(({ propertyPath }) =>
    [changes.get(propertyPath)].flat().some((value) => message.includes(`"${String(value)}"`)),
  );
  return [quoted, ofType, changed].find(({ length }) => length === 1) ?? quoted;
}

export const fieldNameOf = (column: Column): string =>
  column.relationMetadata?.propertyPath ?? column.propertyPath;

/** A failed query as a `Refusal`, if a constraint or a value was the cause. */
export function explainRefusal(
  model: EntityModel,
  error: unknown,
  changes: Changes = new Map(),
): Refusal | undefined {
  if (error instanceof Refusal) return error;
  const failure = dataFailureOf(error);
  if (!failure) return undefined;
  const named = columnsIn(model, error);
  const columns =
    named.length === 0 && failure === 'value' ? changesIn(model, error, changes) : named;
  return new Refusal(MESSAGES[failure], columns.map(fieldNameOf));
}
