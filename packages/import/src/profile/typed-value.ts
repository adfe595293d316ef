import { exactNumber, inferBoolean } from '@nestwright/kit/internal';
import { refusal } from '../read/refusals';
import { cellText, NumberText, type Cell } from '../read/source';
import { readDate, withTime } from './dates';
import type { Column } from './judge-columns';
import { readNumber } from './numbers';
import { splitList } from './stats/hints';
import { isMissingMark } from './words';

function read(text: string, { type, decimal = '.', dateOrder = 'dmy' }: Column): unknown {
  if (type === 'boolean') return inferBoolean(text);
  if (type === 'date' || type === 'datetime') {
    const iso = readDate(text, dateOrder);
    return iso && type === 'datetime' ? withTime(iso) : iso;
  }
  const number = readNumber(text, decimal);
  return number && (type === 'integer' || type === 'float') ? Number(number) : number;
}

/** A cell as a JSON value of its column's type. */
export function typedValue(cell: Cell, column: Column): unknown {
  if (cell == null) return null;
  const { type, split } = column;
  if (split && (typeof cell !== 'object' || cell instanceof NumberText)) {
    return splitList(cellText(cell), split);
  }
  if (type === 'json') return cell instanceof NumberText ? exactNumber(cell.text) : cell;
  if (type === 'string') return cellText(cell);
  if (typeof cell !== 'string') {
    if (type === 'bigint' || type === 'decimal') return cellText(cell);
    return cell instanceof NumberText ? Number(cell.text) : cell;
  }
  if (isMissingMark(cell)) return null;
  const value = read(cell, column);
  if (value !== undefined) return value;
  throw refusal(
    'IMPORT_FILE_CHANGED',
    `The file changed while it was read: ${column.name} now has "${cell}". Run the import again.`,
  );
}

/** A row as it is written, unless a listener changes it. */
export function typedRow(
  cells: readonly Cell[],
  columns: readonly Column[],
): Record<string, unknown> {
  const row: Record<string, unknown> = {};
  for (const [at, column] of columns.entries()) row[column.name] = typedValue(cells[at], column);
  return row;
}
