// Nothing here recurses: the first release had no limit of depth, and what it stored must open.
import { show, ValueError, type Json } from './value-type';

export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

export const isCollection = (value: unknown): value is object =>
  Array.isArray(value) || isPlainObject(value);

/** What JSON keeps of a list, by index, or of an object, by key. */
export function childrenOf(collection: object): IterableIterator<[string | number, unknown]> {
  if (Array.isArray(collection)) return collection.entries();
  return Object.entries(collection)
    .filter(([, child]) => child !== undefined)
    .values();
}

function scalarOf(value: unknown): Json {
  if (value === null || typeof value === 'string' || typeof value === 'boolean') return value;
  if (typeof value === 'number' && Number.isFinite(value)) return value === 0 ? 0 : value;
  throw new ValueError(`must be JSON, which cannot hold ${show(value)}`);
}

interface OpenCopy {
  source: object;
  key: string | number;
  children: ReturnType<typeof childrenOf>;
  copied: [string | number, Json][];
}

/** A deeply frozen copy of a value, which must come back from JSON unchanged. */
export function frozenJson(value: unknown): Json {
  if (!isCollection(value)) return scalarOf(value);
  // A part that occurs twice is copied once, or a few lists of lists could take years.
  const copies = new Map<object, Json | undefined>();
  const open: OpenCopy[] = [];
  const enter = (key: string | number, source: object): void => {
    if (copies.has(source)) throw new ValueError('must be JSON, which cannot contain itself');
    copies.set(source, undefined);
    open.push({ source, key, children: childrenOf(source), copied: [] });
  };
  enter('', value);
  for (let current = open.at(-1); current; current = open.at(-1)) {
    const { source, children, copied } = current;
    const next = children.next();
    if (next.done) {
      const copy = Array.isArray(source)
        ? copied.map(([, child]) => child)
        : Object.fromEntries(copied);
      copies.set(source, Object.freeze(copy));
      open.pop();
      open.at(-1)?.copied.push([current.key, copy]);
      continue;
    }
    const [key, child] = next.value;
    const copy = isCollection(child) ? copies.get(child) : scalarOf(child);
    if (copy === undefined) enter(key, child as object);
    else copied.push([key, copy]);
  }
  return copies.get(value) as Json;
}

/** Whether two JSON values are equal, whatever the order of their keys. */
export function sameJson(first: unknown, second: unknown): boolean {
  const pending = [[first, second]];
  for (let pair = pending.pop(); pair; pair = pending.pop()) {
    const [a, b] = pair;
    if (a === b) continue;
    if (!isCollection(a) || !isCollection(b) || Array.isArray(a) !== Array.isArray(b)) return false;
    const entries = Object.entries(a);
    if (entries.length !== Object.keys(b).length) return false;
    for (const [key, child] of entries) {
      if (!Object.hasOwn(b, key)) return false;
      pending.push([child, Reflect.get(b, key)]);
    }
  }
  return true;
}
