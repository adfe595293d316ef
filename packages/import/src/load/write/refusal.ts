import { messageOf } from '@nestwright/kit';
import { dataFailureOf, driverErrorOf } from '@nestwright/kit/internal/database';
import type { MappedRow } from '../map/row.mapper';
import type { Fault } from '../row.error';
import type { TargetColumn } from '../target';

const SUBQUERY_GAVE_ROWS = 1242;

/** Whether a row is to blame, and not the connection, the disk or the schema. */
export const isRefusal = (error: unknown): boolean => dataFailureOf(error) !== undefined;

/** Each database names the column in its own words, or not at all. */
function blamedColumns(text: string, { shape, values }: MappedRow): TargetColumn[] {
  const names = [...text.matchAll(/(?:column|key) [(`'"]+([^)]+?)["'`)](?![,\w])|failed: (.+)/gi)];
  const words = new Set(names.flatMap(([, one, all]) => (one ?? all ?? '').split(/[\s.,`'"]+/)));
  const entry = /Duplicate entry '(.*)' for key/.exec(text)?.[1];
  const named = shape.columns.filter(({ name }, at) =>
    entry === undefined ? words.has(name) : String(values[at]) === entry,
  );
  if (named.length > 0 || !/foreign key/i.test(text)) return named;
  return shape.columns.filter(({ foreign }, at) => foreign && values[at] !== null);
}

export function refusalFault(error: unknown, row: MappedRow): Fault {
  const { errno, detail = '', where = '' } = driverErrorOf(error);
  const { mapper } = row.shape;
  const fault = (blamed: TargetColumn[], why: string): Fault =>
    mapper.fault('IMPORT_ROW_REFUSED', row, blamed, why);
  if (errno === SUBQUERY_GAVE_ROWS) {
    const collation = 'The collation may ignore case, accents and trailing spaces';
    return fault(
      mapper.key,
      `it has the same unique value as a row with another key. ${collation}`,
    );
  }
  const text = [messageOf(driverErrorOf(error)), detail.slice(0, 200)].filter(Boolean).join('. ');
  const copied = /^COPY .*, column (.+?): /.exec(where)?.[1];
  const blamed = blamedColumns(copied ? `column "${copied}"` : text, row);
  if (blamed.some(({ role }) => role === 'discriminator') && /null/i.test(text)) {
    return fault(mapper.key, 'a row of another entity in the same table has this key');
  }
  return fault(blamed, `the database says: ${text}`);
}
