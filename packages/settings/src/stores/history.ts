import { exceeds, measureJson, sumOf, type JsonSize } from '../types/json-size';
import type { HistoryEntry, HistoryQuery, SectionChange } from './settings-store';

const SMALL_ENTRY: JsonSize = { bytes: 16_384, items: 500 };

/** An entry without the values of these parameters, or the same object if it has none of them. */
export function redacted(entry: HistoryEntry, names: readonly string[]): HistoryEntry {
  const changes = entry.changes.map((change) =>
    names.includes(change.name) && !change.secret ? { name: change.name, secret: true } : change,
  );
  return changes.every((change, index) => change === entry.changes[index])
    ? entry
    : { ...entry, changes };
}

/** A history that is held at once, oldest first, after these changes. */
export function changedHistory(
  entries: readonly HistoryEntry[],
  changes: readonly SectionChange[],
): HistoryEntry[] {
  let all = [...entries, ...changes.flatMap(({ history }) => history ?? [])];
  for (const { settings, redact } of changes) {
    if (redact) all = all.map((one) => (one.settings === settings ? redacted(one, redact) : one));
  }
  return all;
}

/** Drops the oldest large entries until the rest fit `limit`. Small ones and the newest all stay. */
export function trimmedHistory(entries: readonly HistoryEntry[], limit: JsonSize): HistoryEntry[] {
  let large: JsonSize = { bytes: 0, items: 0 };
  const kept = entries.toReversed().filter((entry, age) => {
    const size = measureJson(entry, limit);
    if (!exceeds(size, SMALL_ENTRY)) return true;
    large = sumOf([large, size]);
    return age === 0 || !exceeds(large, limit);
  });
  return kept.reverse();
}

/** Answers a query, for a store that holds all entries at once, oldest first. */
export function findHistory(
  entries: readonly HistoryEntry[],
  { limit, ...wanted }: HistoryQuery,
): HistoryEntry[] {
  const keys = (['id', 'settings', 'scope'] as const).filter((key) => wanted[key] !== undefined);
  return entries
    .filter((entry) => keys.every((key) => entry[key] === wanted[key]))
    .reverse()
    .slice(0, limit);
}
