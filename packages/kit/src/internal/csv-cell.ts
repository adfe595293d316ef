/**
 * What a spreadsheet would run as a formula. A plain negative number is safe. Text that starts like
 * a guarded formula counts too, so that the guard can be taken off again.
 */
const FORMULA = /^(?!-\d+(\.\d+)?(e[+-]?\d+)?$)'*(\s*[=+\-@＝＋－＠]|[\t\r])/;

/** One cell of CSV. One that a spreadsheet would run gets an apostrophe first. */
export function csvCell(cell: string): string {
  const text = FORMULA.test(cell) ? `'${cell}` : cell;
  // Semicolons and tabs too, because a spreadsheet may split at those and start a formula there.
  return /[",;\t\r\n]|^\s|\s$/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** A cell's text without the apostrophe that `csvCell()` gave it. */
export function withoutFormulaGuard(text: string): string {
  return text.startsWith("'") && FORMULA.test(text.slice(1)) ? text.slice(1) : text;
}
