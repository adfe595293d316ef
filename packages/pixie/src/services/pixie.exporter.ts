import { resolve } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { setImmediate } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import { EventDispatcher, messageOf, NestwrightError } from '@nestwright/kit';
import type { PixieTable } from '../box/pixie-table';
import { asRow } from '../box/records';
import { csvText, inChunks, jsonlText, type Rows } from '../export/export-text';
import { jsonSchemaOf } from '../export/json-schema';
import { PixieExportRowEvent } from '../pixie.events';
import { chooseTable, select, type PixieSelection } from '../query/selection';
import { writeWhole } from '../write-whole';
import { PixieService } from './pixie.service';

const ROWS_PER_TURN = 1000;

export interface PixieExportOptions extends PixieSelection {
  /** By default `csv` for a path that ends so, and otherwise `jsonl`. */
  format?: 'jsonl' | 'csv';
}

export interface PixieIndexOptions extends PixieSelection {
  /** Default `<pixie>_<table>`. */
  index?: string;
  /** Default: the variable `MEILI_URL`. */
  host?: string;
  /** Default: the variable `MEILI_API_KEY`. */
  apiKey?: string;
  onProgress?: (done: number) => void;
}

/** Takes a pixie's rows elsewhere. */
@Injectable()
export class PixieExporter {
  constructor(
    private readonly pixies: PixieService,
    private readonly events: EventDispatcher,
  ) {}

  /** Writes to a path, or to a stream, which it leaves open. */
  async export(
    name: string,
    output: string | NodeJS.WritableStream,
    options: PixieExportOptions = {},
  ): Promise<{ table: string; recordCount: number }> {
    const path = typeof output === 'string' ? resolve(output) : '';
    const { format = /\.csv$/i.test(path) ? 'csv' : 'jsonl' } = options;
    if (format !== 'csv' && format !== 'jsonl')
      throw new NestwrightError(
        'PIXIE_EXPORT_FAILED',
        `The format is jsonl or csv, not ${String(format)}.`,
      );
    if (/\.pixie\.db(-wal|-shm)?$/.test(path))
      throw new NestwrightError(
        'PIXIE_EXPORT_FAILED',
        `${path} belongs to a pixie. Choose another name.`,
      );
    const table = this.table(name, options.table);
    const result = { table: table.name, recordCount: 0 };
    const rows = this.rows(name, table, format, options, () => result.recordCount++);
    const chunks = inChunks(format === 'csv' ? csvText(rows, table.schema.key) : jsonlText(rows));
    if (typeof output === 'string') await writeWhole(path, chunks);
    else await pipeline(chunks, output, { end: false });
    return result;
  }

  /** Replaces a Meilisearch index with the table. Its indexed fields become filters and sorts. */
  async index(
    name: string,
    options: PixieIndexOptions = {},
  ): Promise<{ index: string; recordCount: number }> {
    const { pushIndex } = await import('@nestwright/field/meilisearch');
    const table = this.table(name, options.table);
    const { index = `${name}_${table.name}`, host, apiKey, onProgress } = options;
    const { key, search, indexes } = table.schema;
    const settings = {
      searchableAttributes: search.length > 0 ? search : ['*'],
      filterableAttributes: [key, ...Object.keys(indexes)],
      sortableAttributes: Object.keys(indexes),
    };
    const documents = this.rows(name, table, 'meilisearch', options);
    const recordCount = await pushIndex(
      { uid: index, settings, documents, onProgress },
      { host, apiKey },
    );
    return { index, recordCount };
  }

  /** A JSON Schema that every document of the table satisfies. */
  jsonSchema(name: string, table?: string): object {
    return jsonSchemaOf(this.table(name, table));
  }

  private table(name: string, table?: string): PixieTable {
    return chooseTable(this.pixies.open(name), table);
  }

  private async *rows(
    pixie: string,
    table: PixieTable,
    format: PixieExportRowEvent['format'],
    selection: PixieSelection,
    onRow?: () => void,
  ): Rows {
    const keyField = table.schema.key;
    const heard = this.events.hasListeners(PixieExportRowEvent);
    let count = 0;
    for (const [key, value] of select(table, selection).entries()) {
      // SQLite's driver is synchronous, so nothing else would give the app's requests a turn.
      if (++count % ROWS_PER_TURN === 0) await setImmediate();
      const event = new PixieExportRowEvent(
        pixie,
        table.name,
        format,
        key,
        asRow(keyField, key, value),
      );
      try {
        if (heard) await this.events.dispatch(event);
      } catch (cause) {
        const message = `A listener failed on the ${keyField} ${key}: ${messageOf(cause)}`;
        throw new NestwrightError('PIXIE_LISTENER_FAILED', message, { cause });
      }
      if (!event.row) continue;
      onRow?.();
      yield [key, event.row];
    }
  }
}
