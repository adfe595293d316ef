import { NestwrightError } from '@nestwright/kit';
import { kebabCase, pascalCase } from '@nestwright/kit/internal';
import { columnNames } from '../load/map/column-names';

/** What the generated code, or the metadata that the compiler adds to it, refers to. */
const GLOBALS = ['Boolean', 'Date', 'Number', 'Object', 'Reflect', 'String'];

/** Members that every object has, and those by which JavaScript and TypeORM recognise one. */
const isTaken = (name: string): boolean =>
  name in Object.prototype || ['then', 'toJSON', 'prototype'].includes(name);

export function classNameOf(wanted: string): string {
  const name = pascalCase(wanted);
  if (/^\p{ID_Start}\p{ID_Continue}*$/u.test(name) && !GLOBALS.includes(name)) return name;
  throw new NestwrightError(
    'IMPORT_OPTIONS_INVALID',
    `"${wanted}" cannot name a class. Use letters and digits, as in Movie, and none of ${GLOBALS.join(', ')}.`,
  );
}

export const fileNameOf = (className: string): string =>
  `${kebabCase(className, 'anyDigit')}.entity.ts`;

/** A distinct, harmless property for each column. */
export function propertyNames(columns: readonly string[]): string[] {
  const wanted = columns.map((column) => {
    const name = column
      .replace(/[^\p{ID_Continue}]|\p{C}/gu, '_')
      .replace(/^(?![\p{ID_Start}_])/u, '_');
    return isTaken(name) ? `${name}Value` : name;
  });
  // A column whose name needs no change keeps it, so it is named first.
  const order = [...columns.keys()].sort(
    (a, b) => Number(wanted[b] === columns[b]) - Number(wanted[a] === columns[a]),
  );
  const names = columnNames(order.map((at) => wanted[at] ?? ''));
  return columns.map((_, at) => names[order.indexOf(at)] ?? '');
}
