import { existsSync } from 'node:fs';
import { csvLine } from '@nestwright/kit';
import { stringifyJson } from '@nestwright/kit/internal';
import { replaceFileWith } from '@nestwright/kit/internal/files';
import { alreadyThere, cannotWrite } from '../output.errors';
import type { EntityRows } from './entity-rows';
import type { ExportOptions } from './export.types';

type Write = (text: string) => Promise<void>;

function cellOf(value: unknown): string {
  if (value == null) return '';
  if (value instanceof Date) return value.toISOString();
  if (typeof value === 'string' || typeof value === 'bigint') return String(value);
  return stringifyJson(value);
}

/** Writes the rows as CSV or JSONL, and gives their number. */
export async function writeExport(
  rows: EntityRows,
  options: ExportOptions,
  write: Write,
): Promise<number> {
  const { fields } = rows;
  const jsonLine = (row: unknown[]): string =>
    `${stringifyJson(Object.fromEntries(fields.map((field, at) => [field, row[at]])))}\n`;
  const line = options.format === 'jsonl' ? jsonLine : (row: unknown[]) => csvLine(row.map(cellOf));
  if (options.format !== 'jsonl') await write(csvLine(fields));
  return rows.read(options, (page) => write(page.map(line).join('')));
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
