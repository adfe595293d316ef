import { looseName } from '@nestwright/kit/internal';
import { listenerFailed, NOT_A_ROW, type RowHook } from '../../convert/row-hook';
import { fieldNames } from '../../profile/field-names';
import { judgeColumns, type Column } from '../../profile/judge-columns';
import type { Row } from '../../profile/row.profiler';
import { typedValue } from '../../profile/typed-value';
import type { SourceOptions } from '../../read/read.options';
import { NumberText, type Cell, type Source, type SourceRow } from '../../read/source';
import type { Reading, Target } from '../target';
import type { Header } from './match-headers';

const isRecord = (cell: unknown): cell is Row =>
  typeof cell === 'object' &&
  cell !== null &&
  !Array.isArray(cell) &&
  !(cell instanceof NumberText) &&
  !(cell instanceof Date);

/**
 * Keeps the headers of a file, with those that listeners and nested objects add. JSONL is taken on
 * trust, in one pass, until a value or a header shows that all of it must be judged first.
 */
export class RowShaper {
  readonly headers: Header[] = [];
  /** Goes up when `headers` changes. */
  version = 0;
  /** Known once the file is judged. */
  rowCount?: number;
  private columns?: Column[];
  private readonly added = new Map<string, number>();
  /** The paths of embedded objects, each with the paths of what is in it. */
  private readonly embedded = new Map<string, string[]>();
  private nested: number[] = [];
  private index = 0;

  constructor(
    private readonly source: Source,
    private readonly target: Target,
    private readonly options: SourceOptions,
    readonly listener?: RowHook,
  ) {
    const { columns } = target;
    for (const { property } of columns) {
      for (const { index } of property.matchAll(/\./g)) {
        const parent = looseName(property.slice(0, index));
        this.embedded.set(parent, [...(this.embedded.get(parent) ?? []), property]);
      }
    }
    // A many-to-one takes its object whole.
    for (const { aliases } of columns)
      for (const alias of aliases) this.embedded.delete(looseName(alias));
  }

  get judged(): boolean {
    return this.columns !== undefined;
  }

  /** Takes in the headers that the source has by now. */
  async update(): Promise<void> {
    const { headers, input } = this.source;
    if (this.judged || (headers.length === this.headers.length && this.version > 0)) return;
    const nests = headers.some((header) => this.embedded.has(looseName(header)));
    if (input.format !== 'jsonl' || this.listener || nests) return this.judge();
    const names = fieldNames(headers);
    const reading = { ...this.readingOf(undefined), provisional: !this.target.typed };
    headers.forEach(
      (source, at) => (this.headers[at] = { source, name: names[at] ?? '', jsonl: true, reading }),
    );
    this.version++;
  }

  async judge(): Promise<void> {
    const { columns, rowCount } = await judgeColumns(this.source, this.options);
    [this.columns, this.rowCount] = [columns, rowCount];
    columns.forEach((column, at) => {
      this.headers[at] = {
        source: column.source,
        name: column.name,
        jsonl: this.source.input.format === 'jsonl',
        reading: this.readingOf(column),
      };
    });
    this.nested = columns.flatMap(({ source, type }, at) =>
      type === 'json' && this.embedded.has(looseName(source)) ? [at] : [],
    );
    this.version++;
  }

  /** Offers the typed row to the listener. A cell that it leaves alone stays as the file has it. */
  async listen({ line, cells }: SourceRow, listener: RowHook): Promise<SourceRow | null> {
    const columns = this.columns ?? [];
    const typed = columns.map((column, at) => typedValue(cells[at], column));
    const index = this.index++;
    let row: Row | null;
    try {
      row = await listener(
        Object.fromEntries(columns.map(({ name }, at) => [name, typed[at]])),
        index,
      );
      if (row === null) return null;
      if (!isRecord(row)) throw new Error(NOT_A_ROW);
    } catch (cause) {
      throw listenerFailed(`the row at line ${line}`, index, cause);
    }
    const changed: Cell[] = [];
    for (const [name, value] of Object.entries(row)) {
      const known = columns.findIndex((column) => column.name === name);
      const at = known < 0 ? this.add(name) : known;
      if (known >= 0 && value === typed[at]) changed[at] = cells[at];
      else changed[at] = this.fromListener(value, columns[at]);
      if (isRecord(value) && this.embedded.has(looseName(name)) && !this.nested.includes(at)) {
        this.nested.push(at);
      }
    }
    return { line, cells: changed };
  }

  /** Spreads objects over the properties of the embedded objects that they stand for. */
  spread(row: SourceRow): SourceRow {
    if (this.nested.length === 0) return row;
    const cells = [...row.cells];
    const visit = (path: string, value: Cell): void => {
      const inside = this.embedded.get(looseName(path));
      if (!inside || (value != null && !isRecord(value))) {
        cells[this.add(path)] = value;
        return;
      }
      for (const property of inside)
        cells[this.add(property)] ??= value === null ? null : undefined;
      for (const [key, inner] of Object.entries(value ?? {}))
        visit(`${path}.${key}`, inner as Cell);
    };
    for (const at of this.nested) {
      const header = this.headers[at] as Header;
      header.spread = true;
      visit(header.source, cells[at]);
    }
    return { line: row.line, cells };
  }

  /** A listener writes numbers with a point, whatever mark the file has. */
  private fromListener(value: unknown, column: Column | undefined): Cell {
    const exact =
      column?.decimal === ',' && typeof value === 'string' && /^-?\d+\.\d+$/.test(value);
    if (exact || typeof value === 'bigint') return new NumberText(String(value));
    if (typeof value === 'number' && !Number.isFinite(value)) return String(value);
    return value instanceof Date ? (value.toJSON() ?? String(value)) : (value as Cell);
  }

  private add(name: string): number {
    let at = this.added.get(looseName(name));
    if (at === undefined) {
      at =
        this.headers.push({
          source: name,
          name,
          reading: { ...this.readingOf(undefined), pointIsDecimal: true },
        }) - 1;
      this.added.set(looseName(name), at);
      this.version++;
    }
    return at;
  }

  private readingOf(column: Column | undefined): Reading {
    const { delimiter } = this.source.input;
    return {
      decimal: column?.decimal ?? this.options.decimal,
      dateOrder: column?.dateOrder ?? this.options.dateOrder,
      pointIsDecimal: delimiter === undefined || delimiter === ',',
      jsonInText: column?.type === 'string' && !this.target.typed,
      exportedAs: this.options.exportedAs,
      typed: column && ((cell) => typedValue(cell, column)),
    };
  }
}
