import Table from 'cli-table3';
import { stringifyJson } from '../internal/exact-json';
import { printable } from '../internal/printable';

function cellText(value: unknown): string {
  if (value == null) return '';
  const text = typeof value === 'object' ? stringifyJson(value) : `${value as string}`;
  return printable(text).replaceAll('\n', '\\n').replaceAll('\t', '\\t');
}

const BORDERS = [
  'top',
  'top-mid',
  'top-left',
  'top-right',
  'bottom',
  'bottom-mid',
  'bottom-left',
  'bottom-right',
  'left',
  'left-mid',
  'mid',
  'mid-mid',
  'right',
  'right-mid',
];

/** Aligned columns without borders. */
export function formatTable(
  head: readonly string[],
  rows: readonly (readonly unknown[])[],
): string {
  const table = new Table({
    head: head.map(cellText),
    chars: { ...Object.fromEntries(BORDERS.map((name) => [name, ''])), middle: '  ' },
    style: { head: [], border: [], 'padding-left': 0, 'padding-right': 0, compact: true },
  });
  for (const row of rows) table.push(row.map(cellText));
  return table.toString().replace(/(?<! ) +$/gm, '');
}
