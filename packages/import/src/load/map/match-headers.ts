import { looseName } from '@nestwright/kit/internal';
import type { Reading, TargetColumn } from '../target';
import { columnNames } from './column-names';

/** A position in a row's cells. */
export interface Header {
  /** As the file has it. */
  source: string;
  /** As `import:convert` would name it. */
  name: string;
  /** Set in JSONL, whose keys may be the names already. */
  jsonl?: boolean;
  reading: Reading;
  /** Set on one whose objects are spread over other headers. */
  spread?: boolean;
}

/**
 * What each header goes by, surest first. The name that `import:convert` gives it leads, so that a
 * file fills the same properties whether it is converted first or not.
 */
function spellingsOf(headers: readonly Header[], jsonl: boolean): string[][] {
  const sources = headers.map(({ source }) => source);
  const names = headers.map(({ name }) => name);
  const [first, second] = jsonl ? [sources, names] : [names, sources];
  return [first, second, columnNames(first), sources.map(looseName)];
}

/**
 * Pairs columns with positions in the file. Each header fills at most one column, and the `earlier`
 * pairs stay, since rows have been written by them.
 */
export function matchHeaders(
  targets: readonly TargetColumn[],
  headers: readonly Header[],
  earlier?: ReadonlyMap<TargetColumn, number>,
): Map<TargetColumn, number> {
  const matches = new Map(earlier);
  const used = new Set(matches.values());
  const spellings = spellingsOf(headers, headers[0]?.jsonl === true);
  headers.forEach(({ spread }, at) => spread && used.add(at));
  const ranks = Math.max(...targets.map(({ aliases }) => aliases.length));
  for (let rank = 0; rank < ranks; rank++) {
    for (const [way, spelt] of spellings.entries()) {
      for (const target of targets) {
        const alias = target.aliases[rank];
        if (alias === undefined || matches.has(target)) continue;
        const wanted = way === spellings.length - 1 ? looseName(alias) : alias;
        const at = spelt.findIndex((name, index) => name === wanted && !used.has(index));
        if (at < 0 || wanted === '') continue;
        matches.set(target, at);
        used.add(at);
      }
    }
  }
  return matches;
}
