import { childrenOf, isCollection } from './json';

/** How large some JSON is. Reading costs time and memory for each item, however short it is. */
export interface JsonSize {
  /** As UTF-8, without indentation. */
  bytes: number;
  /** The members of all lists and objects. */
  items: number;
}

export const MB = 2 ** 20;

export const exceeds = (size: JsonSize, limit: JsonSize): boolean =>
  size.bytes > limit.bytes || size.items > limit.items;

export const sumOf = (sizes: readonly JsonSize[]): JsonSize => ({
  bytes: sizes.reduce((sum, { bytes }) => sum + bytes, 0),
  items: sizes.reduce((sum, { items }) => sum + items, 0),
});

/** The part of a limit that a size is over, such as `1 MB` or `100,000 items`. */
export function exceededPart(size: JsonSize, limit: JsonSize): string {
  return size.bytes > limit.bytes
    ? `${limit.bytes / MB} MB`
    : `${limit.items.toLocaleString('en')} items`;
}

/** Measures a value and the levels of its nesting. It stops counting just beyond `limit`. */
export function measureJson(value: unknown, limit: JsonSize): JsonSize & { depth: number } {
  const size = { bytes: 0, items: 0, depth: 0 };
  const open: ReturnType<typeof childrenOf>[] = [];
  const count = (part: unknown): void => {
    if (isCollection(part)) {
      size.bytes += '[]'.length;
      size.depth = Math.max(size.depth, open.push(childrenOf(part)));
    } else if (typeof part === 'string' && part.length > limit.bytes) {
      size.bytes += limit.bytes + 1;
    } else {
      size.bytes += Buffer.byteLength(JSON.stringify(part ?? null));
    }
  };
  count(value);
  for (let current = open.at(-1); current && !exceeds(size, limit); current = open.at(-1)) {
    const next = current.next();
    if (next.done) {
      open.pop();
      continue;
    }
    const [key, child] = next.value;
    size.items++;
    size.bytes += ','.length;
    if (typeof key === 'string') count(`${key}:`);
    count(child);
  }
  return size;
}
