import { BadRequestException } from '@nestjs/common';
import { dataFailureOf } from '@nestwright/kit/internal/database';
import type { ListQuery } from '@nestwright/ui';

/** Only the database knows all that a column refuses, such as a bad UUID or too large a number. */
export function blameFilters({ filters }: ListQuery, error: unknown): unknown {
  if (filters.length === 0 || dataFailureOf(error) !== 'value') return error;
  const { message } = error as Error;
  const quoted = filters.filter(({ text }) =>
    text.split(',').some((value) => message.includes(`"${value}"`)),
  );
  const names = new Set(
    (quoted.length > 0 ? quoted : filters).map(({ column }) => `filter.${column.name}`),
  );
  return new BadRequestException(
    `LIST_QUERY_INVALID: ${[...names].join(' or ')} has a value that its column cannot hold.`,
  );
}

export function blamingFilters<T>(list: ListQuery, work: Promise<T>): Promise<T> {
  return work.catch((error: unknown) => {
    throw blameFilters(list, error);
  });
}
