import { looseName } from '@nestwright/kit/internal';

const SECTION_KEYS = ['settings', 'domain', 'scope', 'version', 'values'];
/** The keys that narrow where a section applies, and how many typing errors still look like each. */
const PLACE_KEYS = { domain: 2, scope: 1 };

/** Whether `a` becomes `b` by so many letters added, dropped, replaced or swapped. */
function isWithin(edits: number, a: string, b: string): boolean {
  if (a === b) return true;
  if (edits === 0 || Math.abs(a.length - b.length) > edits) return false;
  if (a[0] === b[0]) return isWithin(edits, a.slice(1), b.slice(1));
  const isSwap = a[0] === b[1] && a[1] === b[0];
  return (
    isWithin(edits - 1, a.slice(1), b.slice(1)) ||
    isWithin(edits - 1, a.slice(1), b) ||
    isWithin(edits - 1, a, b.slice(1)) ||
    (isSwap && isWithin(edits - 1, a.slice(2), b.slice(2)))
  );
}

/** `domain` or `scope`, if an unknown key looks like it. */
export function meantPlaceKey(key: string): string | undefined {
  const name = looseName(key);
  return Object.entries(PLACE_KEYS).find(
    ([known, edits]) =>
      name.includes(known) || isWithin(edits, name, known) || isWithin(edits, name, `${known}s`),
  )?.[0];
}

export const unknownKeysOf = (section: object): string[] =>
  Object.keys(section).filter((key) => !SECTION_KEYS.includes(key));

/**
 * Whether a section seems meant for a domain or a scope that it fails to name. Applying it would
 * give its values to the whole app, so it is kept as it is and never applied.
 */
export const isMisplaced = (section: object): boolean => unknownKeysOf(section).some(meantPlaceKey);
