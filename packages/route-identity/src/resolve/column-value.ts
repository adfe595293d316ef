import { isDay, parseBoolean, parseInstant } from '@nestwright/kit/internal';
import type { EntityMetadata } from 'typeorm';

export type Column = EntityMetadata['columns'][number];

const UUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i;
const INTEGER_TYPE = /^(number|(tiny|small|medium|big|unsigned big )?int(eger|[248]|64)?)$/;
const DECIMAL_TYPE = /^(dec|decimal|numeric|real|float[48]?|double( precision)?)$/;
const INSTANT_TYPE = /^(datetime|timestamp)/;

/** A column of a view may have no type. */
function typeOf({ type = 'text' }: Partial<Column>): string {
  if (type === Date) return 'datetime';
  return (typeof type === 'function' ? type.name : type).toLowerCase();
}

// A record has one URL, so only the spelling that its links have is read.
function canonical<T extends Date | boolean>(value: T | undefined, text: string): T | undefined {
  const written = value instanceof Date ? value.toISOString() : String(value);
  return written === text ? value : undefined;
}

// Numbers stay text, so that no digit is lost on the way to the database.
function parse(column: Column, text: string): unknown {
  const type = typeOf(column);
  const textIf = (valid: boolean): string | undefined => (valid ? text : undefined);
  if (text.includes('\0')) return undefined;
  if (column.enum) return textIf(column.enum.map(String).includes(text));
  if (type === 'uuid') return textIf(UUID.test(text));
  if (INTEGER_TYPE.test(type)) return textIf(/^(0|-?[1-9]\d{0,19})$/.test(text));
  if (DECIMAL_TYPE.test(type)) return textIf(/^-?\d+(\.\d+)?(e-\d+)?$/.test(text));
  if (type === 'date') return textIf(isDay(text));
  if (INSTANT_TYPE.test(type)) {
    return isDay(text.slice(0, 10)) ? canonical(parseInstant(text, 'refuse'), text) : undefined;
  }
  if (type.startsWith('bool')) return canonical(parseBoolean(text), text);
  return text;
}

/** What to search a column for, or undefined if no value of it is written as `text`. */
export function columnValue(column: Column, text: string): unknown {
  if (!column.transformer) return parse(column, text);
  // The property's type is not the column's, so the transformer is the judge.
  const value = parse(column, text) ?? text;
  try {
    const stored = [column.transformer].flat().reduce<unknown>((last, one) => one.to(last), value);
    const fits = typeof stored === 'string' ? parse(column, stored) : stored;
    return fits == null || Number.isNaN(fits) ? undefined : value;
  } catch {
    return undefined;
  }
}
