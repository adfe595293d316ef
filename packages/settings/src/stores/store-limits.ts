import { NestwrightError } from '@nestwright/kit';
import { exceededPart, exceeds, MB, measureJson, sumOf, type JsonSize } from '../types/json-size';
import type { Section } from './settings-store';

/** What an instance reads at once: a JSON file, or the values of the whole app in any store. */
export const STORE_LIMIT: JsonSize = { bytes: 64 * MB, items: 2_000_000 };

/** A value from before there were limits counts as no more, so that it leaves room for others. */
const MOST_COUNTED: JsonSize = { bytes: 1.5 * MB, items: 100_000 };
/** How much a save may add to a store that was over its limit before there was one. */
const SMALL_GROWTH: JsonSize = { bytes: 4096, items: 100 };

function sizeOf(sections: readonly Section[]): JsonSize {
  return sumOf(
    sections.flatMap(({ values, ...address }) =>
      [address, ...Object.entries(values)].map((part) => measureJson(part, MOST_COUNTED)),
    ),
  );
}

/** Refuses a save that makes a store too large to read. One that shrinks it always passes. */
export function assertRoom(
  before: readonly Section[],
  after: readonly Section[],
  limit: JsonSize,
): void {
  const size = sizeOf(after);
  if (!exceeds(size, limit)) return;
  const earlier = sizeOf(before);
  if (exceeds(earlier, limit) && !exceeds(size, sumOf([earlier, SMALL_GROWTH]))) return;
  throw new NestwrightError(
    'SETTINGS_TOO_LARGE',
    `The store would hold more than its limit of ${exceededPart(size, limit)}. Nothing was saved. ` +
      `Reset values that are not needed, or keep large data outside the settings.`,
  );
}
