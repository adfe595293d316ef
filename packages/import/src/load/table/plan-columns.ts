import { NestwrightError } from '@nestwright/kit';
import { looseName } from '@nestwright/kit/internal';
import type { FieldProfile, ImportProfile } from '../../profile/profile.types';
import { suggestKey } from '../../profile/suggest-key';
import type { DatabaseKind } from '../load.types';
import { columnNames } from '../map/column-names';

import { columnType, isShortText, type ColumnType } from './column-type';

/** A column for a field, or for the generated key. */
export interface PlannedColumn extends ColumnType {
  name: string;
  field?: FieldProfile;
  primary: boolean;
  nullable: boolean;
}

/** A MySQL row has room for 64 of `varchar(255)`, so some is left for the other columns. */
const MAX_MYSQL_VARCHARS = 50;

function namedKey({ fields }: ImportProfile, names: readonly string[]): FieldProfile[] {
  return names.map((name) => {
    const field =
      fields.find((candidate) => candidate.name === name) ??
      fields.find(({ name: own, source }) =>
        [own, source ?? own].map(looseName).includes(looseName(name)),
      );
    if (field && field.type !== 'json') return field;
    const known = fields.map((other) => other.name).join(', ');
    const problem = field ? 'holds JSON' : `is not a field. The fields are ${known}`;
    throw new NestwrightError('IMPORT_KEY_INVALID', `The key ${name} ${problem}.`);
  });
}

function keyByName(profile: ImportProfile, rowName: string): FieldProfile[] {
  const field = suggestKey(profile, [rowName]);
  return field && (field.type !== 'string' || isShortText(field)) ? [field] : [];
}

/** The columns that hold a profile's rows. `rowName` is that of the table or class. */
export function planColumns(
  profile: ImportProfile,
  database: DatabaseKind,
  rowName: string,
  pk: string | readonly string[] = [],
): PlannedColumn[] {
  const names = [pk].flat();
  const key = names.length > 0 ? namedKey(profile, names) : keyByName(profile, rowName);
  const own = profile.fields.map(({ name }) => name);
  const fitted = columnNames([
    ...own,
    own.some((name) => looseName(name) === 'id') ? 'rowId' : 'id',
  ]);
  let varchars = 0;
  const columns = profile.fields.map((field, at): PlannedColumn => {
    const primary = key.includes(field);
    let type = columnType(field, profile, database, primary);
    if (database === 'mysql' && type.length && !primary && ++varchars > MAX_MYSQL_VARCHARS) {
      type = { type: 'text' };
    }
    const nullable = !primary && (field.nulls > 0 || profile.recordCount === 0);
    return { ...type, name: fitted[at] ?? '', field, primary, nullable };
  });
  if (key.length > 0) return columns;
  return [
    { type: 'integer', name: fitted.at(-1) ?? '', primary: true, nullable: false },
    ...columns,
  ];
}
