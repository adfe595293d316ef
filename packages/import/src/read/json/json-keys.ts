/** At least the number of keys in the text. It is quick, and seldom more. */
export function keysAtMost(text: string): number {
  let count = 0;
  for (let at = text.indexOf(':'); at >= 0; at = text.indexOf(':', at + 1)) {
    const before = text.charCodeAt(at - 1);
    if (before === 34 || before <= 32) count++;
  }
  return count;
}

/** The number of keys in a parsed value, or `Infinity` if it is nested deeper than `depth`. */
export function countKeys(value: object, depth: number): number {
  if (depth < 1) return Infinity;
  const children = Object.values(value) as unknown[];
  let count = Array.isArray(value) ? 0 : children.length;
  for (const child of children) {
    if (typeof child === 'object' && child !== null) count += countKeys(child, depth - 1);
  }
  return count;
}
