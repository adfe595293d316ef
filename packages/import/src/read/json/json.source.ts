import { scanJsonKeys } from '@nestwright/kit/internal';
import { decodeBytes } from '../byte-text';
import { keepDigits } from '../parse-json';
import { limitsOf, type ReadOptions } from '../read.options';
import { checkWidth, overLimit } from '../refusals';
import type { Cell, Entry, Source } from '../source';
import { splitText, type TextFile } from '../text-file';
import { chooseRoot, type Root } from './choose-root';
import { countKeys, keysAtMost } from './json-keys';
import { JsonLinesSplitter, type JsonLine } from './json-lines.splitter';
import { JsonWalker, type JsonRecord } from './json.walker';

export async function jsonSource(
  file: TextFile,
  format: 'json' | 'jsonl',
  options: ReadOptions,
): Promise<Source> {
  const { name, encoding, bom } = file;
  const { maxCellBytes, maxColumns, maxJsonDepth } = limitsOf(options);
  const headers: string[] = [];
  const positions = new Map<string, number>();

  function checkSize(length: number, line: number): void {
    if (length <= maxCellBytes) return;
    throw overLimit(
      name,
      `has a record of over ${maxCellBytes} bytes on line ${line}`,
      '--max-cell-bytes',
    );
  }

  function addHeaders(keys: string[]): void {
    for (const key of keys) if (!positions.has(key)) positions.set(key, headers.push(key) - 1);
    checkWidth(name, headers.length, maxColumns);
  }

  function toEntry({ line, text }: JsonRecord): Entry {
    let parsed: unknown;
    try {
      parsed = JSON.parse(text);
    } catch (error) {
      return { line, reason: `Not valid JSON: ${(error as Error).message}`, row: text };
    }
    if (typeof parsed !== 'object' || parsed === null || Array.isArray(parsed)) {
      return { line, reason: 'Not a JSON object', row: text };
    }
    const keyCount = countKeys(parsed, maxJsonDepth);
    if (keyCount === Infinity) {
      throw overLimit(
        name,
        `is nested over ${maxJsonDepth} deep on line ${line}`,
        '--max-json-depth',
      );
    }
    const repeated = keysAtMost(text) > keyCount ? scanJsonKeys(text).repeated : undefined;
    if (repeated !== undefined)
      return { line, reason: `The key "${repeated.key}" is given twice`, row: text };

    const record = keepDigits(parsed, text);
    const keys = Object.keys(record);
    const values = Object.values(record) as Cell[];
    if (keys.every((key, index) => key === headers[index])) return { line, cells: values };
    if (keys.some((key) => !positions.has(key))) addHeaders(scanJsonKeys(text).keys);
    const cells: Cell[] = [];
    keys.forEach((key, index) => (cells[positions.get(key) as number] = values[index]));
    return { line, cells };
  }

  const walk = { name, maxJsonDepth, checkSize };
  const isWrapped = format === 'json' && file.head.toString().trimStart().startsWith('{');
  const { target, warning }: Root = isWrapped
    ? await chooseRoot(file, walk, options.rootKey)
    : { target: '' };
  return {
    input: { format, encoding, bom, ...(isWrapped && { rootKey: target }) },
    headers,
    warnings: [file.warning, warning].filter((text) => text !== undefined),
    async *batches(shortcuts) {
      const read = (record: JsonRecord): Entry => {
        const cells = shortcuts?.cells?.(record.text);
        return cells ? { line: record.line, cells } : toEntry(record);
      };
      const readLine = ({ line, bytes }: JsonLine): Entry =>
        shortcuts?.row?.(bytes, line) ?? read({ line, text: decodeBytes(bytes) });

      if (format === 'json') {
        const walker = new JsonWalker({ ...walk, target });
        for await (const records of splitText(file.chunks(), walker)) yield records.map(read);
      } else {
        const splitter = new JsonLinesSplitter(checkSize);
        for await (const lines of splitText(file.chunks(), splitter, 'latin1'))
          yield lines.map(readLine);
      }
    },
  };
}
