import type { FieldProfile, ImportProfile } from '@nestwright/import';
import { suggestKey } from '@nestwright/import/internal';

const MAX_INDEXES = 6;
const MAX_FACET_VALUES = 500;

/** A table's part of a first config. */
export interface SuggestedTable {
  file: string;
  rowNumber?: string;
  key: string;
  label?: string;
  indexes: string[];
  search: string[];
}

const isText = ({ type, urlLike }: FieldProfile): boolean => type === 'string' && !urlLike;

function isWorthIndexing(field: FieldProfile, rows: number): boolean {
  const { type, name, distinct, nulls, facetCandidate, maxLength = 0 } = field;
  if (type === 'json' || distinct < 2 || maxLength > 100) return false;
  if (facetCandidate || type.startsWith('date') || /(^year|Year|Id)$/.test(name)) return true;
  return type !== 'float' && distinct <= MAX_FACET_VALUES && distinct * 10 <= rows - nulls;
}

/** Chooses a key, a label, indexes and search fields from a file's profile. */
export function suggestTable(table: string, file: string, profile: ImportProfile): SuggestedTable {
  const { fields, recordCount } = profile;
  const key = suggestKey(profile, [table]);
  let rowNumber = 'id';
  while (fields.some(({ name }) => name.toLowerCase() === rowNumber.toLowerCase()))
    rowNumber = rowNumber === 'id' ? 'rowNumber' : `${rowNumber}_`;
  const typed = ({ name, type }: FieldProfile): string =>
    type === 'integer' ? `${name}|integer` : name;

  const texts = fields.filter(isText);
  const label = [/^(title|name|label)$/, /(Title|Name|Label)$/]
    .map((pattern) => texts.find(({ name }) => pattern.test(name)))
    .find(Boolean);
  const prose = texts.filter(
    (field) => field !== key && !field.facetCandidate && (field.maxLength ?? 0) > 30,
  );
  // SQLite's column names ignore letter case.
  const columns = new Set([(key?.name ?? rowNumber).toLowerCase()]);
  const isNew = ({ name }: FieldProfile): boolean =>
    columns.size < columns.add(name.toLowerCase()).size;
  return {
    file,
    rowNumber: key ? undefined : rowNumber,
    key: key ? typed(key) : `${rowNumber}|integer`,
    label: label?.name,
    indexes: fields
      .filter((field) => isWorthIndexing(field, recordCount) && isNew(field))
      .sort((a, b) => Number(isText(b)) - Number(isText(a)))
      .slice(0, MAX_INDEXES)
      .map(typed),
    search: [...new Set([...(label ? [label] : []), ...prose])].slice(0, 4).map(({ name }) => name),
  };
}
