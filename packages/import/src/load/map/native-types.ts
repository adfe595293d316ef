// What the databases' own types take, besides the values that all of them share.
import type { Cell } from '../../read/source';
import type { DatabaseKind } from '../load.types';
import type { Reading, TargetColumn } from '../target';

const BINARY = /blob|binary|^bytea$/;
const HEX = /^\\x(?:[0-9a-f]{2})*$/;
/** Their text may be empty, or a word such as `NA`. */
const FREE_TEXT = /^(xml|ltree|tsvector|tsquery|name|varbit|bit varying)$/;
const POSTGRES_DATE = /^(?:-?infinity|\d{4}-\d\d-\d\d.* BC|[1-9]\d{4,6}-\d\d-\d\d(?:[T ].*)?)$/;
/** MySQL can hold a zero for the year, the month or the day. */
const MYSQL_DATE = /^(?:0000-\d\d-\d\d|\d{4}-00-\d\d|\d{4}-\d\d-00)(?:[T ][\d:.]+)?$/;

export const holdsJson = (type: string): boolean => /^(jsonb?|simple-json)$/.test(type);

/** The PostgreSQL types that TypeORM reads as objects or arrays. */
export const isReadAsObject = (type: string): boolean =>
  /^(point|circle|hstore|cube|vector|halfvec|geometry|geography)$/.test(type);

export const isMysqlShape = (type: string): boolean =>
  /^(geometry(collection)?|(multi)?(point|linestring|polygon))$/.test(type);

/** The bytes of a cell such as `\x00ff`, for a column that holds bytes. */
export function bytesOf(cell: Cell, type: string, database: DatabaseKind): Buffer | undefined {
  const isBinary =
    BINARY.test(type) || (database === 'mysql' && (type === 'bit' || isMysqlShape(type)));
  if (!isBinary || typeof cell !== 'string' || !HEX.test(cell)) return undefined;
  return Buffer.from(cell.slice(2), 'hex');
}

/**
 * Makes the test for text that a column takes as it stands, though it is no ordinary value of its
 * kind or would be taken for a missing one. Undefined if there is no such text.
 */
export function nativeTextTest(
  { kind, type }: TargetColumn,
  database: DatabaseKind,
  { exportedAs }: Reading,
): ((text: string) => boolean) | undefined {
  if (kind === 'date' || kind === 'datetime') {
    const pattern = { postgres: POSTGRES_DATE, mysql: MYSQL_DATE, sqlite: undefined }[database];
    return pattern && ((text) => pattern.test(text));
  }
  if (!exportedAs) return undefined;
  if (type === 'hstore') return (text) => text === '';
  if (FREE_TEXT.test(type)) return () => true;
  const holdsNaN = database === 'postgres' && (kind === 'float' || kind === 'decimal');
  return holdsNaN ? (text) => /^(NaN|-?Infinity)$/.test(text) : undefined;
}

/** The literal of a PostgreSQL array, whose items `store` gives the parameters for. */
export function arrayLiteral(
  items: readonly unknown[],
  type: string,
  store: (item: Cell) => unknown,
): string {
  const texts = items.map((item) => {
    // A list within a list of JSON is a value, and no second dimension.
    if (Array.isArray(item) && !holdsJson(type) && type !== 'cube')
      return arrayLiteral(item, type, store);
    const value = store(item as Cell) as string | number | Buffer | null;
    if (value === null) return 'NULL';
    const text = Buffer.isBuffer(value) ? `\\x${value.toString('hex')}` : String(value);
    return `"${text.replace(/["\\]/g, '\\$&')}"`;
  });
  return `{${texts.join(type === 'box' ? ';' : ',')}}`;
}
