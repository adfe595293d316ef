import { NestwrightError } from '@nestwright/kit';
import {
  isNumberText,
  parseBoolean,
  parseSafeInteger,
  quoteJsonNumbers,
  splitIsoDate,
  survivesDouble,
} from '@nestwright/kit/internal';
import type { Cast } from '../config/config.types';

const MISSING = /^(|NA|N\/A|#N\/A|NULL|NaN|\\N|-)$/i;

export const textOf = (value: unknown): string =>
  typeof value === 'string' ? value : JSON.stringify(value);

function wholeDigits(text: string): string | undefined {
  const [, digits] = /^([+-]?\d+)(\.0*)?$/.exec(text) ?? [];
  return digits && String(BigInt(digits));
}

/** Each gives `undefined` for text that it cannot take without a loss. */
const PARSERS: Record<Exclude<Cast, 'text'>, (text: string) => unknown> = {
  integer: (text) => parseSafeInteger(wholeDigits(text) ?? ''),
  bigint: wholeDigits,
  float: (text) => (isNumberText(text) && survivesDouble(text) ? Number(text) : undefined),
  boolean: parseBoolean,
  date: (text) => (splitIsoDate(text) && !text.includes(' ') ? text : undefined),
  json: (text) => {
    try {
      JSON.parse(text);
      return JSON.parse(quoteJsonNumbers(text, (token) => !survivesDouble(token))) as unknown;
    } catch {
      return undefined;
    }
  },
};

const REMEDIES: Partial<Record<Cast, string>> = {
  integer: ' Clean it with replace, or cast to bigint, float or text.',
  float: ' Clean it with replace, or cast to text, which keeps every digit.',
  date: ' Set read.dateOrder, or make it ISO 8601 with replace.',
};

/** A value, or each item of a list, as the type. `decimal` is the mark that text has. */
export function castValue(
  value: unknown,
  cast: Cast,
  field: string,
  decimal: string = '.',
): unknown {
  if (value === null || (cast === 'json' && typeof value !== 'string')) return value;
  if (Array.isArray(value)) return value.map((item) => castValue(item, cast, field, decimal));
  if (cast === 'text') return textOf(value);
  let text = textOf(value).trim();
  if (MISSING.test(text)) return null;
  if (decimal === ',' && typeof value === 'string' && cast !== 'json' && cast !== 'date')
    text = text.replace(/[.,]/g, (mark) => (mark === ',' ? '.' : ','));
  const result = PARSERS[cast](text);
  if (result !== undefined) return result;
  const message = `${field} has ${JSON.stringify(value)}, which cannot be cast to ${cast}.`;
  throw new NestwrightError('PIXIE_CAST_FAILED', message + (REMEDIES[cast] ?? ''));
}
