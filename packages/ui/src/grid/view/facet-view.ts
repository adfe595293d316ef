import type { FacetValue, GridColumn, GridSource } from '../grid-source';
import type { Filter, ListQuery } from '../query/list-query';
import { displayText, exactText } from './cell-text';
import type { GridUrl } from './grid-url';

const MAX_VALUES = 50;

export interface FacetOption {
  label: string;
  /** The value as a filter writes it, or null for no value. */
  text: string | null;
  count?: number;
  selected: boolean;
  /** Selects it, or deselects it. */
  url: string;
}

/** Without the column's own filters, so that its other values can still be added. */
export async function countFacet(
  source: GridSource,
  column: GridColumn,
  query: ListQuery,
): Promise<FacetValue[]> {
  const others = query.filters.filter((filter) => filter.column !== column);
  return source.facet(column, { ...query, filters: others }, MAX_VALUES);
}

async function valuesOf(
  source: GridSource,
  column: GridColumn,
  query: ListQuery,
): Promise<Partial<FacetValue>[]> {
  const fixed = column.filter === 'boolean' ? [true, false] : column.choices;
  if (!column.facet && fixed) return fixed.map((value) => ({ value }));
  if (!column.facet && column.filter !== 'select') return [];
  return countFacet(source, column, query);
}

/** The `text` of the option that a filter selects. A boolean has other spellings, such as `1`. */
function pickedText({ operator, operands, text }: Filter): string | null {
  if (operator === 'null') return null;
  const value = operands[0]?.value;
  return typeof value === 'boolean' ? String(value) : text;
}

/** The values that a column can be narrowed to. Those selected are alternatives to each other. */
export async function facetOptions(
  source: GridSource,
  column: GridColumn,
  query: ListQuery,
  url: GridUrl,
): Promise<FacetOption[]> {
  const own = query.filters.filter((filter) => filter.column === column);
  const picks = own.filter(
    ({ operator, not }) => !not && (operator === 'eq' || operator === 'null'),
  );
  const picked = picks.map(pickedText);

  return (await valuesOf(source, column, query)).map(({ value, count, label }) => {
    const text = value == null ? null : exactText(value, column.type);
    const selected = picked.includes(text);
    const next = selected ? picked.filter((one) => one !== text) : [...picked, text];
    const pairs = next.map((one, i): [string, string] => [
      `filter.${column.name}`,
      (i > 0 ? '$or:' : '') + (one === null ? '$null' : `$eq:${one}`),
    ]);
    const shown = label ?? (value == null ? '(none)' : displayText(value, column) || '(empty)');
    return {
      label: shown,
      text,
      count,
      selected,
      url: url
        .withoutFilters(own)
        .add(...pairs)
        .toString(),
    };
  });
}
