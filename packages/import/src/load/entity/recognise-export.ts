import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { csvLine } from '@nestwright/kit';
import { limitsOf, type SourceOptions } from '../../read/read.options';

/** How `import:export` writes CSV. Nothing in such a file is a title, a unit or a comment. */
const CSV_DIALECT: SourceOptions = {
  format: 'csv',
  delimiter: ',',
  quote: '"',
  escape: 'double',
  comment: 'none',
  headerLine: 1,
  headerRows: 1,
  firstLine: 2,
};

async function firstLineOf(path: string, maxBytes: number): Promise<string> {
  // A file that cannot be read is reported when it is opened.
  if (!(await stat(path).catch(() => undefined))?.isFile()) return '';
  let line = '';
  try {
    const chunks = createReadStream(path, { encoding: 'utf8', end: maxBytes });
    for await (const chunk of chunks as AsyncIterable<string>) {
      const end = chunk.indexOf('\n');
      if (end >= 0) return line + chunk.slice(0, end + 1);
      line += chunk;
    }
  } catch {
    return '';
  }
  return line;
}

function hasKeys(line: string, fields: readonly string[]): boolean {
  const start = `{${JSON.stringify(fields[0])}:`;
  if (!line.startsWith(start) || line[start.length] === ' ') return false;
  try {
    return Object.keys(JSON.parse(line) as object).join('\n') === fields.join('\n');
  } catch {
    return false;
  }
}

/**
 * The options to read a file with. An export of the entity is known by its first line, and is read
 * as it was written, with none of the guesses that other files need.
 */
export async function optionsForFile<Options extends SourceOptions>(
  path: string,
  fields: readonly string[],
  options: Options,
): Promise<Options & SourceOptions> {
  const line = await firstLineOf(path, limitsOf(options).maxCellBytes);
  if (hasKeys(line, fields)) return { ...options, exportedAs: 'jsonl' };
  const isOtherwise = options.header === false || options.headerLine || options.headerRows;
  if (line !== csvLine(fields) || isOtherwise) return options;
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  return { ...CSV_DIALECT, ...(Object.fromEntries(given) as Options), exportedAs: 'csv' };
}
