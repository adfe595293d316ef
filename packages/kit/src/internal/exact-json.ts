import { lineOf } from './decode-text';
import { scanJson } from './scan-json';

/** A key or a number, as it stands in the JSON. */
export interface JsonToken {
  token: string;
  index: number;
}

/** What `JSON.parse` hides of the keys. */
export interface JsonKeys {
  /** Those of the outermost object, in the order of the text, which numeric keys lose. */
  keys: string[];
  /** The first key that one object, at any depth, has twice. */
  repeated?: JsonToken & { key: string };
}

/** Reads the keys of valid JSON. */
export function scanJsonKeys(json: string): JsonKeys {
  const open: Set<string>[] = [];
  let closed: Set<string> | undefined;
  let repeated: JsonKeys['repeated'];
  scanJson(json, {
    openObject: () => open.push(new Set()),
    closeObject: () => (closed = open.pop()),
    key(token, index) {
      const key = token.includes('\\') ? (JSON.parse(token) as string) : token.slice(1, -1);
      const siblings = open.at(-1);
      if (siblings?.has(key)) repeated ??= { key, token, index };
      siblings?.add(key);
    },
  });
  const isObject = json.trimStart().startsWith('{');
  return { keys: isObject && closed ? [...closed] : [], repeated };
}

// A long fraction is rounded to the nearest double, as everyone who writes one expects.
function isTooLarge(token: string): boolean {
  const value = Number(token);
  if (Math.abs(value) <= Number.MAX_SAFE_INTEGER) return false;
  return !Number.isFinite(value) || (!/[.eE]/.test(token) && String(value) !== token);
}

/** The first number of valid JSON that `JSON.parse` makes infinite, or another whole number. */
export function findTooLargeNumber(json: string): JsonToken | undefined {
  let found: JsonToken | undefined;
  scanJson(json, {
    number(token, index) {
      if (!found && isTooLarge(token)) found = { token, index };
    },
  });
  return found;
}

/** `JSON.parse`, but it refuses what that drops silently: a repeated key, a huge number's digits. */
export function parseStrictJson(text: string): unknown {
  const parsed: unknown = JSON.parse(text);
  const { repeated } = scanJsonKeys(text);
  if (repeated) {
    const line = lineOf(text, repeated.index);
    throw new SyntaxError(`the key ${repeated.token} is repeated on line ${line}`);
  }
  const large = findTooLargeNumber(text);
  if (large) {
    const line = lineOf(text, large.index);
    throw new SyntaxError(`the number ${large.token} is too large to keep on line ${line}`);
  }
  return parsed;
}

/** Turns each number of valid JSON that `needsQuotes` picks into a string of `prefix` and itself. */
export function quoteJsonNumbers(
  json: string,
  needsQuotes: (token: string) => boolean,
  prefix: string = '',
): string {
  let quoted = '';
  let copied = 0;
  scanJson(json, {
    number(token, index) {
      if (!needsQuotes(token)) return;
      quoted += `${json.slice(copied, index)}"${prefix}${token}"`;
      copied = index + token.length;
    },
  });
  return quoted + json.slice(copied);
}

const bigintAsText = (_key: string, value: unknown): unknown =>
  typeof value === 'bigint' ? String(value) : value;

/** JSON in which a bigint keeps its digits, as a string. */
export function stringifyJson(value: unknown, indent?: number): string {
  return JSON.stringify(value ?? null, bigintAsText, indent);
}
