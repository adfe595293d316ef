import { NestwrightError } from '@nestwright/kit';
import { looseName } from '@nestwright/kit/internal';
import type { Target, TargetColumn } from '../target';

/** The columns to update by: `pk`, else the primary key, else a unique key that the file has. */
export function chooseKey(
  { keys, label }: Target,
  inFile: (column: TargetColumn) => boolean,
  pk: string | readonly string[] = [],
): TargetColumn[] {
  const names = [pk].flat();
  if (names.length === 0) return keys.find((key) => key.every(inFile)) ?? [];

  const wanted = names.map(looseName);
  const isNamed = ({ aliases }: TargetColumn): boolean =>
    aliases.some((alias) => wanted.includes(looseName(alias)));
  const key = keys.find((columns) => columns.length === names.length && columns.every(isNamed));
  const invalid = (problem: string): NestwrightError =>
    new NestwrightError('IMPORT_KEY_INVALID', `Cannot update by ${names.join(', ')}: ${problem}.`);
  if (!key) {
    const known = keys.map((columns) => columns.map(({ property }) => property).join(' + '));
    throw invalid(`the unique keys of ${label} are ${known.join(', ') || 'none'}`);
  }
  const missing = key.find((column) => !inFile(column));
  if (missing) throw invalid(`no header matches ${missing.property}`);
  return key;
}
