import { randomUUID } from 'node:crypto';
import { exactNumber, quoteJsonNumbers } from '@nestwright/kit/internal';
import { NumberText } from './source';

/** Long numbers, trailing zeros, exponents and `-0`: whatever a double may not give back as written. */
const AT_RISK = /[:,[]\s*(?:-?(?:[\d.]{16}|\d+\.\d*0(?!\d)|[\d.]+[eE]|0\.0{6})|-0(?!\.))/;
const MARK = randomUUID();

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
  const holders = [record];
  for (const holder of holders) {
    for (const [key, value] of Object.entries(holder) as [string, unknown][]) {
      if (typeof value === 'object' && value !== null) holders.push(value);
      if (typeof value !== 'string' || !value.startsWith(MARK)) continue;
      const text = value.slice(MARK.length);
      Reflect.set(holder, key, holder === record ? new NumberText(text) : exactNumber(text));
    }
  }
}
