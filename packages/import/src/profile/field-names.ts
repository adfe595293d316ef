import { camelCase } from '@nestwright/kit/internal';

function keyOf(header: string): string {
  const name = camelCase(header);
  // An object would move a key such as `2024` in front of the others.
  return /^\d/.test(name) ? `_${name}` : name;
}

/** A distinct camel-case key for each header. */
export function fieldNames(headers: readonly string[]): string[] {
  const wanted = headers.map((header, index) => keyOf(header) || `column${index + 1}`);
  const reserved = new Set(wanted);
  const taken = new Set<string>();
  return wanted.map((base) => {
    let name = base;
    for (let n = 2; taken.has(name) || (name !== base && reserved.has(name)); n++) name = base + n;
    taken.add(name);
    return name;
  });
}
