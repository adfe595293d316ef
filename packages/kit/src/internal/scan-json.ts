/** Gets the tokens that `JSON.parse` does not give back as they were written. */
export interface JsonVisitor {
  openObject?(): void;
  closeObject?(): void;
  /** A key, with its quotes and escapes. */
  key?(token: string, index: number): void;
  number?(token: string, index: number): void;
}

const codeOf = (char: string): number => char.charCodeAt(0);
const SPACE = codeOf(' ');
const QUOTE = codeOf('"');
const BACKSLASH = codeOf('\\');
const COLON = codeOf(':');
const COMMA = codeOf(',');
const MINUS = codeOf('-');
const ZERO = codeOf('0');
const NINE = codeOf('9');
const OPEN_BRACE = codeOf('{');
const CLOSE_BRACE = codeOf('}');
const CLOSE_BRACKET = codeOf(']');

function endOfString(json: string, start: number): number {
  for (let quote = json.indexOf('"', start + 1); quote >= 0; quote = json.indexOf('"', quote + 1)) {
    let backslashes = 0;
    while (json.charCodeAt(quote - backslashes - 1) === BACKSLASH) backslashes++;
    if (backslashes % 2 === 0) return quote + 1;
  }
  return json.length;
}

function endOfNumber(json: string, start: number): number {
  for (let at = start + 1; at < json.length; at++) {
    const code = json.charCodeAt(at);
    if (code === COMMA || code === CLOSE_BRACE || code === CLOSE_BRACKET || code <= SPACE)
      return at;
  }
  return json.length;
}

function isColonNext(json: string, from: number): boolean {
  let at = from;
  while (json.charCodeAt(at) <= SPACE) at++;
  return json.charCodeAt(at) === COLON;
}

/**
 * Walks JSON that is known to be valid, of any size and depth. A regular expression for strings
 * would overflow its stack on a few million escapes.
 */
export function scanJson(json: string, visitor: JsonVisitor): void {
  let at = 0;
  while (at < json.length) {
    const code = json.charCodeAt(at);
    let end = at + 1;
    if (code === QUOTE) {
      end = endOfString(json, at);
      if (visitor.key && isColonNext(json, end)) visitor.key(json.slice(at, end), at);
    } else if (code === MINUS || (code >= ZERO && code <= NINE)) {
      end = endOfNumber(json, at);
      visitor.number?.(json.slice(at, end), at);
    } else if (code === OPEN_BRACE) {
      visitor.openObject?.();
    } else if (code === CLOSE_BRACE) {
      visitor.closeObject?.();
    }
    at = end;
  }
}
