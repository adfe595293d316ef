import { inspect } from 'node:util';
import { NestwrightError } from '@nestwright/kit';
import { fitsSignedInteger } from '@nestwright/kit/internal';
import type { TableSchema } from './box.types';

export type StoredKey = string | bigint | Buffer;

// Node 20 has this method, though ES2023's types lack it.
export const hasLoneSurrogate = (text: string): boolean =>
  !(text as string & { isWellFormed(): boolean }).isWellFormed();

/** Only Latin letters lose their accents, because in other scripts a mark makes another letter. */
export function slug(text: string): string {
  const plain = text.normalize('NFKD').replace(/(?<=\p{Script=Latin})\p{M}+/gu, '');
  const words = plain.toLowerCase().match(/[\p{L}\p{M}\p{N}]+/gu) ?? [];
  return words.join('-').normalize('NFC');
}

function keyText(key: unknown): string {
  if (typeof key === 'string') return key;
  if (typeof key === 'bigint') return String(key);
  if (typeof key === 'number' && Math.abs(key) <= Number.MAX_SAFE_INTEGER) return String(key);
  throw new NestwrightError(
    'PIXIE_KEY_INVALID',
    `${inspect(key)} cannot be a key. Give text, a bigint, or a number of at most 2^53 - 1.`,
  );
}

/** A key as it is stored, or `undefined` if the table cannot have it. */
export function findKey(key: unknown, { keyType, slugKeys }: TableSchema): StoredKey | undefined {
  const text = keyText(key);
  if (keyType === 'integer') {
    // `007` and `7.0` are other keys than 7, so they must not find or replace it.
    const isPlain = /^(0|-?[1-9]\d{0,18})$/.test(text);
    return isPlain && fitsSignedInteger(text, 64) ? BigInt(text) : undefined;
  }
  if (slugKeys) return slug(text) || undefined;
  // UTF-8 would turn every lone surrogate into the same character.
  return hasLoneSurrogate(text) ? Buffer.from(text, 'utf16le') : text;
}

export function storedKey(key: unknown, schema: TableSchema): StoredKey {
  const found = findKey(key, schema);
  if (found !== undefined) return found;
  const rule = schema.slugKeys
    ? 'has no letter or digit to make a slug of'
    : 'is not a plain 64-bit integer. Make the key text to keep it';
  throw new NestwrightError('PIXIE_KEY_INVALID', `The ${schema.key} ${inspect(key)} ${rule}.`);
}

/** The text of a stored key. */
export const readKey = (key: StoredKey): string =>
  Buffer.isBuffer(key) ? key.toString('utf16le') : String(key);
