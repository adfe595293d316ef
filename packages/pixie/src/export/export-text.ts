import { setImmediate } from 'node:timers/promises';
import { csvLine, NestwrightError } from '@nestwright/kit';
import type { PixieDocument } from '../box/box.types';
import { encodeDocument } from '../box/encode-document';
import { hasLoneSurrogate } from '../box/keys';
import { connect } from '../box/open-file';
import { own } from '../box/records';
import { textOf } from '../import/cast-value';

export type Rows = AsyncIterable<[key: string, row: PixieDocument]>;

export async function* jsonlText(rows: Rows): AsyncGenerator<string> {
  for await (const [, row] of rows) yield `${encodeDocument(row)}\n`;
}

function cellOf(value: unknown): string {
  const text = value == null ? '' : textOf(value);
  if (!hasLoneSurrogate(text)) return text;
  const message = `UTF-8 cannot hold the text ${JSON.stringify(text)}. Export JSONL instead.`;
  throw new NestwrightError('PIXIE_EXPORT_FAILED', message);
}

/** The last row may bring a new column, so all wait on disk until the header is known. */
export async function* csvText(rows: Rows, keyField: string): AsyncGenerator<string> {
  const spool = connect('');
  try {
    const insert = spool
      .exec('CREATE TABLE rows (json); BEGIN')
      .prepare('INSERT INTO rows VALUES (?)');
    const names = new Set<string>();
    for await (const [, row] of rows) {
      for (const name in row) names.add(name);
      insert.run(encodeDocument(row));
    }
    const header = names.size > 0 ? [...names] : [keyField];
    yield csvLine(header);
    for (const json of spool.prepare<[], string>('SELECT json FROM rows').pluck().iterate()) {
      const row = JSON.parse(json) as PixieDocument;
      yield csvLine(header.map((name) => cellOf(own(row, name))));
    }
  } finally {
    spool.close();
  }
}

/** Joins lines, because a write for each would take most of the time. */
export async function* inChunks(lines: AsyncIterable<string>): AsyncGenerator<string> {
  let chunk = '';
  for await (const line of lines) {
    chunk += line;
    if (chunk.length < 2 ** 16) continue;
    yield chunk;
    chunk = '';
    // A stream that takes each chunk at once would give the app's requests no turn.
    await setImmediate();
  }
  if (chunk) yield chunk;
}
