import { exactNumber, fitsDouble } from '@nestwright/kit/internal';
import { exactJsonText, hasLongNumbers, parseJson } from '../../read/parse-json';
import { cellText, NumberText, type Cell } from '../../read/source';
import type { DatabaseKind } from '../load.types';
import type { Reading, TargetColumn, ValueKind } from '../target';
import * as values from './column-values';
import { arrayLiteral, bytesOf, holdsJson, isReadAsObject, nativeTextTest } from './native-types';

export type Encoder = (cell: Cell) => unknown;
type Store = (cell: NonNullable<Cell>) => unknown;
type StoreFactory = (column: TargetColumn, database: DatabaseKind, reading: Reading) => Store;

const text: StoreFactory = ({ allowed, length = Infinity }, database) => {
  const most = database === 'sqlite' ? Infinity : length;
  return (cell) => {
    const value = cellText(cell) as string & { isWellFormed(): boolean };
    if (allowed?.includes(value) === false) {
      throw new Error(`it is not one of ${allowed.join(', ')}`);
    }
    if (value.length > most && [...value].length > most) {
      throw new Error(`it is longer than ${most} characters`);
    }
    if (!value.isWellFormed()) throw new Error('it has half of a surrogate pair');
    if (database === 'postgres' && value.includes('\0')) {
      throw new Error('PostgreSQL cannot store the character NUL');
    }
    return value;
  };
};

/** The width of an integer column on PostgreSQL. */
export const integerBits = ({ type }: TargetColumn): number =>
  /^(smallint|int2)$/.test(type) ? 16 : /^int(eger|4)?$/.test(type) ? 32 : 64;

/** Whether a datetime column on PostgreSQL holds instants. */
export const isZoned = ({ type }: TargetColumn): boolean => /tz|with time/.test(type);

const integer: StoreFactory = (column, database, reading) => {
  // MySQL has unsigned types, and names the column itself.
  const bits = { sqlite: 64, postgres: integerBits(column), mysql: 65 }[database];
  const bound = 2 ** (Math.min(bits, 54) - 1);
  return (cell) => {
    const plain = typeof cell === 'string' && /^[1-9]\d*$/.test(cell) ? Number(cell) : cell;
    if (typeof plain === 'number' && Number.isInteger(plain) && Math.abs(plain) < bound)
      return plain;
    const whole = BigInt(values.toInteger(typeof cell === 'boolean' ? +cell : cell, reading));
    if (BigInt.asIntN(bits, whole) !== whole) throw new Error('it is out of range');
    return Number.isSafeInteger(Number(whole)) ? Number(whole) : String(whole);
  };
};

const float: StoreFactory = (_column, database, reading) => (cell) => {
  // SQLite has no word for it, but takes a number that is too large.
  if (database === 'sqlite' && reading.exportedAs && /^-?Infinity$/.test(cellText(cell)))
    return cellText(cell).replace('Infinity', '9e999');
  const exact = cell instanceof NumberText ? Number(cell.text) : cell;
  const number = typeof exact === 'number' ? exact : Number(values.toNumber(cell, reading));
  if (!Number.isFinite(number)) throw new Error('it is out of range');
  return number;
};

const decimal: StoreFactory =
  ({ scale = Infinity }, database, reading) =>
  (cell) => {
    const number = values.toNumber(cell, reading);
    const [, fraction = '', exponent = 0] = /(?:\.(\d*?)0*)?(?:e(.+))?$/i.exec(number) ?? [];
    if (fraction.length - Number(exponent) > scale) {
      throw new Error(`the column keeps ${scale} decimals`);
    }
    if (database === 'sqlite' && !fitsDouble(number)) {
      throw new Error('SQLite would round it, so use a text column');
    }
    return number;
  };

/** Works on the text, since a `Date` would lose microseconds and take on the machine's zone. */
const datetime: StoreFactory = (column, database, reading) => {
  const { utcOffset } = column;
  const zoned = isZoned(column) && database === 'postgres';
  return (cell) => {
    let iso = values.toDateTime(cell, reading);
    const hasZone = values.hasZone(iso);
    if (zoned) return hasZone ? iso : `${iso}Z`;
    if (hasZone && (utcOffset || !iso.endsWith('Z'))) {
      const instant = values.toInstant(iso);
      const shifted = new Date(instant.getTime() + (utcOffset?.(instant) ?? 0) * 60_000);
      iso = shifted.toISOString().slice(0, 19) + (/\.\d+/.exec(iso)?.[0] ?? '');
    } else if (hasZone) {
      iso = iso.slice(0, -1);
    }
    // SQLite compares these as text, and TypeORM writes three decimals.
    const time = iso.slice(11);
    const padding = database === 'sqlite' ? '.000'.slice(time.length - 8) : '';
    return `${iso.slice(0, 10)} ${time}${padding}`;
  };
};

const array = (item: TargetColumn, reading: Reading): Store => {
  const exportedAs = reading.exportedAs && 'jsonl';
  const store = storer(item, 'postgres', {
    decimal: '.',
    dateOrder: reading.dateOrder,
    exportedAs,
  });
  return (cell) => {
    const items = jsonValue(cell, reading);
    return Array.isArray(items) ? arrayLiteral(items, item.type, store) : cellText(cell);
  };
};

const json: StoreFactory = ({ item, type, prepare = JSON.stringify }, _database, reading) => {
  if (item) return array(item, reading);
  return (cell) => {
    const value = jsonValue(cell, reading);
    if (holdsJson(type) && hasLongNumbers(value)) return exactJsonText(value);
    return prepare(value instanceof NumberText ? exactNumber(value.text) : value);
  };
};

const other: StoreFactory =
  ({ type, prepare }, database, reading) =>
  (cell) => {
    const bytes = bytesOf(cell, type, database);
    if (bytes) return bytes;
    // MySQL takes the text `0` for the year 2000.
    if (type === 'year' && cell === '0' && reading.exportedAs) return 0;
    if (!prepare) return cellText(cell);
    if (database !== 'postgres' || !isReadAsObject(type))
      return prepare(cell instanceof NumberText ? cell.text : cell);

    const value = typeof cell === 'string' && /^[[{]/.test(cell) ? parsed(cell) : cell;
    if (typeof value === 'string') return value;
    const { x, y, radius } = value as Partial<Record<string, number>>;
    if (type === 'point') return `(${x},${y})`;
    return type === 'circle' ? `<(${x},${y}),${radius}>` : prepare(value);
  };

const STORES: Record<ValueKind, StoreFactory> = {
  text,
  integer,
  float,
  decimal,
  datetime,
  json,
  boolean: () => (cell) => Number(values.toBoolean(cell)),
  date: (_column, _database, reading) => (cell) => values.toDate(cell, reading),
  other,
};

/** The value that text holds as JSON, or else the text. */
function parsed(text: string): unknown {
  try {
    // One level down, big numbers come back as strings.
    const list = parseJson(`[${text}]`) as unknown[];
    return list.length === 1 ? list[0] : text;
  } catch {
    return text;
  }
}

/** A cell as a JSON value. A delimited file holds objects and arrays as text. */
export function structured(cell: NonNullable<Cell>, reading: Reading): unknown {
  if (cell instanceof NumberText) return exactNumber(cell.text);
  if (typeof cell !== 'string' || !/^[[{]/.test(cell)) return cell;
  if (reading.provisional) throw new values.NeedsWholeColumn();
  return reading.jsonInText ? parsed(cell) : cell;
}

/** As `structured()`, for a column of JSON or of lists. A number may come back as `NumberText`. */
export function jsonValue(cell: NonNullable<Cell>, reading: Reading): unknown {
  if (cell instanceof NumberText || reading.exportedAs === 'jsonl') return cell;
  if (reading.exportedAs === 'csv' && typeof cell === 'string') return parsed(cell);
  return structured(cell, reading);
}

/** From a value to the parameter for its column. It throws where the database would change it. */
export function storer(column: TargetColumn, database: DatabaseKind, reading: Reading): Encoder {
  const store = STORES[column.kind](column, database, reading);
  if (column.kind === 'text' || column.kind === 'json') {
    return (cell) => (cell == null ? null : store(cell));
  }
  const encode: Encoder = (cell) => (cell == null || values.isBlank(cell) ? null : store(cell));
  const isNative = nativeTextTest(column, database, reading);
  if (!isNative) return encode;
  return (cell) => (typeof cell === 'string' && isNative(cell) ? cell : encode(cell));
}

/** From a cell to its parameter. The column's type leads, so `1.50` stays `1.50` in a text column. */
export function columnEncoder(
  column: TargetColumn,
  database: DatabaseKind,
  reading: Reading,
): Encoder {
  const { pick, adapt } = column;
  const store = storer(column, database, adapt ? { decimal: '.' } : reading);
  const encode: Encoder = adapt ? (cell) => store(adapt(cell, reading)) : store;
  return pick ? (cell) => encode(pick(cell)) : encode;
}
