import { Argument, messageOf, Option } from '@nestwright/kit';
import { mayBeRounded } from '@nestwright/kit/internal';
import { badQuery } from '../query/bad-query';
import type { PixieFilter } from '../query/filter.types';
import type { PixieSelection } from '../query/selection';

export class PixieInput {
  @Argument({ description: "The pixie's name" })
  name!: string;
}

export class TableInput extends PixieInput {
  @Option({ description: 'The table, if there are several', type: 'string' })
  table?: string;
}

export class SelectionInput extends TableInput {
  @Option({ description: 'A filter as JSON, or an SQL condition', type: 'string' })
  where?: string;

  @Option({ description: 'Words for the full-text search', type: 'string' })
  search?: string;

  @Option({ description: 'At most this many rows', type: 'integer' })
  limit?: number;
}

export function selectionOf({ table, where, search, limit }: SelectionInput): PixieSelection {
  if (!where?.trimStart().startsWith('{')) return { table, where, search, limit };
  const refuseRounded = (_name: string, value: unknown): unknown => {
    if (!mayBeRounded(value)) return value;
    throw new Error('a number above 2^53 needs quotes to keep its digits');
  };
  try {
    return { table, where: JSON.parse(where, refuseRounded) as PixieFilter, search, limit };
  } catch (error) {
    throw badQuery(`--where is not a JSON filter such as {"year":1979}: ${messageOf(error)}.`);
  }
}

export const rowsText = (count: number): string =>
  `${count.toLocaleString('en')} ${count === 1 ? 'row' : 'rows'}`;
