import type { Cell } from '../read/source';
import type { Database, Session } from './database/database';
import type { MappedRow } from './map/row.mapper';
import type { TableWriter } from './write/table.writer';

export type ValueKind =
  'text' | 'boolean' | 'integer' | 'float' | 'decimal' | 'date' | 'datetime' | 'json' | 'other';

/** A column that a file can fill, whether an entity or the database describes it. */
export interface TargetColumn {
  /** Its name in the database. */
  name: string;
  /** Its name for the user. */
  property: string;
  /** What a header may call it, best first. */
  aliases: string[];
  /** The SQL type, without its size. */
  type: string;
  kind: ValueKind;
  nullable: boolean;
  /** Whether the database has a value for a row that leaves it out. */
  hasDefault: boolean;
  /** Whether a sequence numbers it. */
  serial: boolean;
  updatable: boolean;
  length?: number;
  scale?: number;
  allowed?: string[];
  foreign?: boolean;
  /** The columns that an update changes by itself, or must not change. */
  role?: 'updated' | 'version' | 'discriminator';
  /** The parameter for a new row that the file gives no value for. */
  initial?: () => unknown;
  /** Takes the column's value out of a cell that may hold more. */
  pick?: (cell: Cell) => Cell;
  /** Comes between the cell and the column, as a transformer does. */
  adapt?: (cell: Cell, reading: Reading) => Cell;
  /** For a PostgreSQL array, the column that each item is a value of. */
  item?: TargetColumn;
  /** The parameter for a `json` or `other` value. */
  prepare?: (value: unknown) => unknown;
  /** For a column without a zone, the minutes east of UTC in which its reader takes this instant. */
  utcOffset?: (instant: Date) => number;
}

/** How the cells under one header are written. */
export interface Reading {
  decimal?: '.' | ',';
  dateOrder?: 'dmy' | 'mdy';
  /** Whether `1.234` is a fraction, as it is in JSON and in comma-delimited text. */
  pointIsDecimal?: boolean;
  /** Whether text that holds a JSON object or array stands for that object or array. */
  jsonInText?: boolean;
  /** Set if `import:export` wrote the file, so that nothing in it is to be guessed. */
  exportedAs?: 'csv' | 'jsonl';
  /** Set while the column has not been seen whole, so the above may yet change. */
  provisional?: boolean;
  /** The cell as `import:convert` would write it. */
  typed?: (cell: Cell) => unknown;
}

/** Where a load goes. */
export interface Target {
  /** Its name for the user. */
  label: string;
  database: Database;
  /** The table's name, after that of its schema if it has one. */
  path: string[];
  columns: TargetColumn[];
  /** The primary key, and then the other unique keys. */
  keys: TargetColumn[][];
  /** Set if the rows are converted already, so that text is never read as something else. */
  typed?: boolean;
  /** In a table that entities share, the discriminator values of the rows to reset. */
  own?: string[];
  /** Set if others share its SQLite connection, so that rows are read before it is taken. */
  staged?: boolean;
  /** Runs in the first transaction, before any row. */
  begin?(session: Session): Promise<void>;
  /** Throws a `RowError` for a row that must not be written. */
  check?(row: MappedRow): Promise<void>;
  /** Takes the place of the bulk writer, and may fill required columns itself. */
  writer?(session: Session, key: TargetColumn[]): TableWriter;
}

const KINDS: [ValueKind, RegExp][] = [
  ['boolean', /^bool/],
  ['integer', /^(unsigned big )?(tiny|small|medium|big)? ?int(eger|\d)?$/],
  ['decimal', /^(dec|decimal|numeric|fixed)$/],
  ['float', /^(float|double|real)/],
  ['date', /^date$/],
  ['datetime', /^(datetime|timestamp)/],
  ['json', /json|simple-array|^set$/],
  ['text', /char|text|clob|uuid|enum/],
];

export function kindOf(type: string): ValueKind {
  return KINDS.find(([, pattern]) => pattern.test(type))?.[0] ?? 'other';
}
