import { lineOf, parseStrictJson } from '@nestwright/kit/internal';
import { childrenOf, isCollection } from './json';

/** Deeper parts go on one line, since indentation would multiply their size. */
export const INDENTED_LEVELS = 16;

const bracketsOf = (collection: object): [string, string] =>
  Array.isArray(collection) ? ['[', ']'] : ['{', '}'];

function stringifyWithoutRecursion(value: object): string {
  const parts: string[] = [];
  const open: { children: ReturnType<typeof childrenOf>; end: string; comma: string }[] = [];
  const enter = (collection: object): void => {
    const [start, end] = bracketsOf(collection);
    parts.push(start);
    open.push({ children: childrenOf(collection), end, comma: '' });
  };
  enter(value);
  for (let current = open.at(-1); current; current = open.at(-1)) {
    const next = current.children.next();
    if (next.done) {
      parts.push(current.end);
      open.pop();
      continue;
    }
    const [key, child] = next.value;
    parts.push(current.comma, typeof key === 'string' ? `${JSON.stringify(key)}:` : '');
    current.comma = ',';
    if (isCollection(child)) enter(child);
    else parts.push(JSON.stringify(child ?? null));
  }
  return parts.join('');
}

/** `JSON.stringify` for any depth. */
export function compactJson(value: unknown): string {
  try {
    return JSON.stringify(value ?? null);
  } catch (error) {
    if (error instanceof TypeError || !isCollection(value)) throw error;
    return stringifyWithoutRecursion(value);
  }
}

/** JSON for people to read, of any depth. */
export function indentedJson(value: unknown, level: number = 0): string {
  if (!isCollection(value) || level === INDENTED_LEVELS) return compactJson(value);
  const indent = `\n${'  '.repeat(level)}`;
  const lines = Array.from(childrenOf(value), ([key, child]) => {
    const label = typeof key === 'string' ? `${JSON.stringify(key)}: ` : '';
    return `${indent}  ${label}${indentedJson(child, level + 1)}`;
  });
  const [start, end] = bracketsOf(value);
  return lines.length > 0 ? `${start}${lines.join(',')}${indent}${end}` : start + end;
}

function faultOf(text: string): string {
  try {
    JSON.parse(text);
    return '';
  } catch (error) {
    return (error as Error).message;
  }
}

/** V8 gives no position for an unexpected token. It ends the shortest start of the text that has one. */
function indexOfFault(text: string, message: string): number {
  const position = / at position (\d+)(?: \(.*\))?$/.exec(message)?.[1];
  if (position) return Number(position);
  let sound = 0;
  let faulty = text.trimEnd().length;
  while (faulty - sound > 1) {
    const middle = Math.floor((sound + faulty) / 2);
    if (faultOf(text.slice(0, middle)).startsWith('Unexpected token')) faulty = middle;
    else sound = middle;
  }
  return sound;
}

/** Reads the JSON of a file. An error gives the line, and quotes no text, which may be a secret. */
export function parseJsonFile(text: string): unknown {
  try {
    return parseStrictJson(text);
  } catch (cause) {
    const message = faultOf(text);
    if (!message) throw cause;
    const problem = message.replace(/(?: in JSON)? at position .*|, (?:\.\.\.)?".*/s, '');
    const line = lineOf(text, indexOfFault(text, message));
    throw new SyntaxError(`${problem} on line ${line}`, { cause });
  }
}
