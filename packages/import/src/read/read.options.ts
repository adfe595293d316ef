import type { ValueOptions } from '../profile/profile.types';

/** Sizes past which a file is refused. */
export interface ReadLimits {
  /** The largest cell of delimited text or a sheet, or record of JSON. By default 16 MiB. */
  maxCellBytes?: number;
  /** By default 16,384, as in a spreadsheet. */
  maxColumns?: number;
  /** By default 128. */
  maxJsonDepth?: number;
  /** How many times its packed size an archive may give, once past 64 MiB. By default 500. */
  maxExpansion?: number;
}

/** How to read a data file. What is left out is detected. */
export interface ReadOptions extends ValueOptions, ReadLimits {
  /** Reads only this many rows. */
  limit?: number;
  format?: 'csv' | 'json' | 'jsonl' | 'xlsx';
  /** Such as `utf-8`, `utf-16le` or `windows-1250`. */
  encoding?: string;
  /** Any text, or `tab`, `space`, or `spaces` for columns that are aligned with runs of them. */
  delimiter?: string;
  /** One character, or `none`. */
  quote?: string;
  /** How a quote is written inside quotes. */
  escape?: 'double' | 'backslash';
  /** Makes this the only line end. By default each of the three ends a line. */
  lineEnd?: 'lf' | 'crlf' | 'cr';
  /** What starts a comment line, or `none`. */
  comment?: string;
  /** `false` if the first row is data, and `true` if it is the header whatever it holds. */
  header?: boolean;
  /** The line or sheet row on which the header starts, from 1. */
  headerLine?: number;
  /** How many rows make up the header. */
  headerRows?: number;
  /** The first line of data. */
  firstLine?: number;
  /** The last line of data. */
  lastLine?: number;
  /** The sheet of a workbook, by name or by position from 1. */
  sheet?: string;
  /** The entry of a ZIP archive. */
  zipPath?: string;
  /** Where a JSON object has its records, such as `data.items`. `.` makes the object the record. */
  rootKey?: string;
}

/** `raw` turns typing and trimming off. `exportedAs` is set for a file that `import:export` wrote. */
export type SourceOptions = ReadOptions & { raw?: boolean; exportedAs?: 'csv' | 'jsonl' };

export function limitsOf(options: ReadLimits): Required<ReadLimits> {
  return {
    maxCellBytes: options.maxCellBytes ?? 16 * 2 ** 20,
    maxColumns: options.maxColumns ?? 16_384,
    maxJsonDepth: options.maxJsonDepth ?? 128,
    maxExpansion: options.maxExpansion ?? 500,
  };
}
