import { stringifyJson } from '@nestwright/kit/internal';
import type { GridColumn } from '../grid-source';

/** A value as text that loses nothing, for exports and links. */
export function exactText(value: unknown, type?: GridColumn['type']): string {
  if (value == null) return '';
  if (value instanceof Date)
    return value.toJSON()?.slice(0, type === 'date' ? 10 : undefined) ?? '';
  const describesItself =
    typeof value !== 'object' ||
    (!Array.isArray(value) &&
      typeof value.toString === 'function' &&
      value.toString !== Object.prototype.toString);
  return describesItself ? (value as string).toString() : stringifyJson(value);
}

function formatNumber(text: string, format: string): string | undefined {
  const [name, currency = 'USD'] = format.split(':');
  const options: Record<string, Intl.NumberFormatOptions> = {
    number: { maximumFractionDigits: 20 },
    percent: { style: 'percent', maximumFractionDigits: 2 },
    currency: { style: 'currency', currency, trailingZeroDisplay: 'stripIfInteger' },
  };
  const chosen = options[name ?? ''];
  // Given as text, a bigint or decimal keeps every digit.
  return chosen && /^-?\d/.test(text)
    ? new Intl.NumberFormat('en', chosen).format(text as `${number}`)
    : undefined;
}

/** The column's label for a value's text, or else that text. */
export function valueLabel(text: string, { labels = {} }: Pick<GridColumn, 'labels'>): string {
  return Object.hasOwn(labels, text) ? String(labels[text]) : text;
}

/** A value as people read it, with one of the built-in formats if the column names one. */
export function displayText(value: unknown, column: GridColumn): string {
  const { type, format = '', labels } = column;
  if (typeof value === 'boolean') return value ? 'Yes' : 'No';
  if (Array.isArray(value) && value.every((item) => typeof item !== 'object'))
    return value.map((item) => valueLabel(String(item), column)).join(', ');
  const text = exactText(value, type);
  if (labels) return valueLabel(text, column);
  if (format === 'date' && /^\d{4}-\d\d-\d\d/.test(text)) return text.slice(0, 10);
  if (type === 'datetime' || value instanceof Date)
    return text.replace('T', ' ').replace(/(\.000)?Z$/, ' UTC');
  return formatNumber(text, format) ?? text;
}

/** Where a value of the format `url` or `email` leads. No other scheme is ever linked. */
export function linkOf(value: unknown, format?: string): string | undefined {
  if (typeof value !== 'string') return undefined;
  if (format === 'url' && /^https?:\/\/\S+$/i.test(value)) return value;
  return format === 'email' && /^[^\s@?]+@[^\s@?]+$/.test(value) ? `mailto:${value}` : undefined;
}
