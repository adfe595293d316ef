import { dataFailureOf, driverErrorOf, type DataFailure } from '@nestwright/kit/internal/database';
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

export const TAKEN = 'Another record already has this value.';

const MESSAGES: Record<DataFailure, string> = {
  unique: TAKEN,
  foreignKey: 'Other records depend on this one, or one that it refers to is gone.',
  required: 'A value is required.',
  value: 'A value is too long or out of range for its column, or not in its format.',
  rule: 'This breaks a rule of the database.',
};

/** The columns that a driver's error names, itself or through an index. Values in it are skipped. */
function columnsIn({ metadata }: EntityModel, error: unknown): EntityModel['metadata']['columns'] {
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

/** A failed query as a `Refusal`, if a constraint or a value was the cause. */
export function explainRefusal(model: EntityModel, error: unknown): Refusal | undefined {
  if (error instanceof Refusal) return error;
  const failure = dataFailureOf(error);
  if (!failure) return undefined;
  const names = columnsIn(model, error).map(
    (column) => column.relationMetadata?.propertyPath ?? column.propertyPath,
  );
  return new Refusal(MESSAGES[failure], names);
}
