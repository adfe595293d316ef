import { existsSync } from 'node:fs';
import { csvLine } from '@nestwright/kit';
import { csvCell, stringifyJson } from '@nestwright/kit/internal';
import { replaceFileWith } from '@nestwright/kit/internal/files';
import { alreadyThere, cannotWrite } from '../output.errors';
import { exactJsonText, hasLongNumbers } from '../read/parse-json';
import type { EntityRows } from './entity-rows';
import type { ExportOptions } from './export.types';
import { startsLikeJson } from '../load/entity/property-value';
import type { ExportedColumn } from './exported-column';

type Write = (text: string) => Promise<void>;

const jsonText = (value: unknown): string =>
  hasLongNumbers(value) ? exactJsonText(value) : stringifyJson(value);

function isJsonText(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

function textOf(value: unknown, { isJson, mayBeObject }: ExportedColumn): string {
  if (value instanceof Date) return value.toISOString();
  if (typeof value === 'bigint') return String(value);
  // In a column of JSON, the string `12` must not come back as a number.
  if (typeof value !== 'string') return jsonText(value);
  const isParsed = isJson || (mayBeObject && startsLikeJson(value));
  return isParsed && isJsonText(value) ? jsonText(value) : value;
}

function csvRow(row: unknown[], columns: readonly ExportedColumn[]): string {
  // Empty text is quoted, and NULL is not.
  const cells = columns.map((column, at) =>
    row[at] == null ? '' : csvCell(textOf(row[at], column)) || '""',
  );
  return `${cells.join(',') || '""'}\r\n`;
}

function jsonRow(row: unknown[], columns: readonly ExportedColumn[]): string {
  if (!row.some(hasLongNumbers))
    return `${stringifyJson(Object.fromEntries(columns.map(({ field }, at) => [field, row[at]])))}\n`;
  const members = columns.map(({ field }, at) => `${JSON.stringify(field)}:${jsonText(row[at])}`);
  return `{${members.join(',')}}\n`;
}

/** Writes the rows as CSV or JSONL, and gives their number. */
export async function writeExport(
  rows: EntityRows,
  options: ExportOptions,
  write: Write,
): Promise<number> {
  const line = options.format === 'jsonl' ? jsonRow : csvRow;
  if (options.format !== 'jsonl') await write(csvLine(rows.fields));
  return rows.read(options, (page) => write(page.map((row) => line(row, rows.columns)).join('')));
}

export async function toStream<T>(
  stream: NodeJS.WritableStream,
  work: (write: Write) => Promise<T>,
): Promise<T> {
  // The callback of the write gets the error too.
  const ignore = (): void => undefined;
  stream.on('error', ignore);
  const result = await work(
    (text) =>
      new Promise((resolve, reject) =>
        stream.write(text, (error) => (error ? reject(error) : resolve())),
      ),
  );
  stream.off('error', ignore);
  return result;
}

/** The file appears only when it is whole. */
export async function toFile<T>(
  path: string,
  force: boolean | undefined,
  work: (write: Write) => Promise<T>,
): Promise<T> {
  if (!force && existsSync(path)) throw alreadyThere(path);
  // An error of the work, such as a lost connection, is not one of the file.
  let isWorking = false;
  try {
    return await replaceFileWith(path, async (file) => {
      isWorking = true;
      const result = await work((text) =>
        file.appendFile(text).catch((cause: unknown) => Promise.reject(cannotWrite(path, cause))),
      );
      isWorking = false;
      return result;
    });
  } catch (cause) {
    throw isWorking ? cause : cannotWrite(path, cause);
  }
}
