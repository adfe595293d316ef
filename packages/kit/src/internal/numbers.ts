/** The smallest of the types that can hold a number. */
export type NumberSize = 'integer' | 'bigint' | 'float' | 'decimal';

/** A double holds any number that is written in fewer characters, without an exponent. */
const ALWAYS_EXACT_BELOW = 16;
const NUMBER = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const INTEGER = /^[+-]?\d+$/;

/** Whether the text is a number such as `-12.5`, `.5` or `1e3`. `Number` also takes `0x10` and ``. */
export const isNumberText = (text: string): boolean => NUMBER.test(text);

/** A whole number in digits, if it is within ±(2^53 - 1). */
export function parseSafeInteger(text: string): number | undefined {
  return INTEGER.test(text) && Number.isSafeInteger(Number(text)) ? Number(text) : undefined;
}

/** The digits of a number without its sign, point, exponent, and leading and trailing zeros. */
export function significantDigits(text: string): string {
  return text.replace(/[eE].*|\D/g, '').replace(/^0+|(?<!0)0+$/g, '');
}

/** Whether a double prints the digits of this number again. */
export function survivesDouble(text: string): boolean {
  if (text.length < ALWAYS_EXACT_BELOW && !/[eE]/.test(text)) return true;
  const value = Number(text);
  return Number.isFinite(value) && significantDigits(String(value)) === significantDigits(text);
}

/** The smallest type that holds every digit of a number in JSON's notation. */
export function sizeOfNumber(text: string): NumberSize {
  if (!/[.eE]/.test(text)) return Number.isSafeInteger(Number(text)) ? 'integer' : 'bigint';
  return survivesDouble(text) ? 'float' : 'decimal';
}

/** Whether a number in JSON's notation is an `integer` or a `float`. */
export function fitsDouble(text: string): boolean {
  const size = sizeOfNumber(text);
  return size === 'integer' || size === 'float';
}

/** A number if a double holds it, else its text. */
export function exactNumber(text: string): number | string {
  return fitsDouble(text) ? Number(text) : text;
}

/** Whether the text is a whole number that a signed integer of this many bits holds. */
export function fitsSignedInteger(text: string, bits: number): boolean {
  if (!INTEGER.test(text)) return false;
  const value = BigInt(text);
  return BigInt.asIntN(bits, value) === value;
}

/** Whether the value is a number beyond ±(2^53 - 1), which may be what is left of a longer one. */
export function mayBeRounded(value: unknown): boolean {
  return typeof value === 'number' && Math.abs(value) > Number.MAX_SAFE_INTEGER;
}
