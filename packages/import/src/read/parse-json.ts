import { randomUUID } from 'node:crypto';
import { exactNumber, quoteJsonNumbers } from '@nestwright/kit/internal';
import { NumberText } from './source';

/** Long numbers, trailing zeros, exponents and `-0`: whatever a double may not give back as written. */
const AT_RISK = /[:,[]\s*(?:-?(?:[\d.]{16}|\d+\.\d*0(?!\d)|[\d.]+[eE]|0\.0{6})|-0(?!\.))/;
const MARK = randomUUID();
const MARKED = new RegExp(`"${MARK}([^"]+)"`, 'g');

/** The keys of an object or array whose strings were numbers in the file. */
const quotedNumbers = new WeakMap<object, Set<string>>();
/** The values of a record that have such a string at any depth. */
const withQuotedNumbers = new WeakSet<object>();

/** `JSON.parse` that keeps every digit. */
export function parseJson(text: string): unknown {
  const plain: unknown = JSON.parse(text);
  return typeof plain === 'object' && plain !== null ? keepDigits(plain, text) : plain;
}

/**
 * Takes what `JSON.parse` made of `text`. Its own numbers become `NumberText` where needed, and
 * deeper ones become strings if a double cannot hold them.
 */
export function keepDigits(plain: object, text: string): object {
  if (!AT_RISK.test(text)) return plain;
  const record = JSON.parse(quoteJsonNumbers(text, mayChange, MARK)) as object;
  restoreNumbers(record);
  return record;
}

const mayChange = (token: string): boolean => token.length >= 16 || String(Number(token)) !== token;

// Without recursion, since a cell that holds JSON has no limit of depth.
function restoreNumbers(record: object): void {
  const holders: [holder: object, cell?: object][] = [[record]];
  for (const [holder, cell] of holders) {
    for (const [key, value] of Object.entries(holder) as [string, unknown][]) {
      if (typeof value === 'object' && value !== null) holders.push([value, cell ?? value]);
      if (typeof value !== 'string' || !value.startsWith(MARK)) continue;
      const text = value.slice(MARK.length);
      const number = cell ? exactNumber(text) : new NumberText(text);
      Reflect.set(holder, key, number);
      if (!cell || typeof number !== 'string') continue;
      withQuotedNumbers.add(cell);
      quotedNumbers.set(holder, (quotedNumbers.get(holder) ?? new Set<string>()).add(key));
    }
  }
}

/** Whether `JSON.stringify` would give this value of a record strings where the file has numbers. */
export const hasLongNumbers = (value: unknown): boolean =>
  value instanceof NumberText || withQuotedNumbers.has(value as object);

/** The JSON of such a value, with its numbers as numbers. */
export function exactJsonText(value: unknown): string {
  if (value instanceof NumberText) return value.text;
  function mark(this: object, key: string, inner: unknown): unknown {
    return quotedNumbers.get(this)?.has(key) ? `${MARK}${String(inner)}` : inner;
  }
  return JSON.stringify(value, mark).replace(MARKED, '$1');
}
