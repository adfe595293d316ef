import { csvCell } from '../internal/csv-cell';

/** One line of CSV, with its CRLF. A cell that a spreadsheet would run gets an apostrophe first. */
export function csvLine(cells: readonly string[]): string {
  // A lone empty cell would read as a blank line.
  return `${cells.map(csvCell).join(',') || '""'}\r\n`;
}
