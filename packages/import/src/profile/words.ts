const MISSING = new Set([
  '',
  'NA',
  'N/A',
  'n/a',
  '#N/A',
  'NULL',
  'null',
  'Null',
  'NaN',
  '\\N',
  '-',
]);

/** Whether the text stands for no value, in a column that is not text. */
export const isMissingMark = (text: string): boolean => MISSING.has(text);
