import { withoutFormulaGuard } from '@nestwright/kit/internal';
import type { Layout } from '../layout';
import type { ReadLimits } from '../read.options';
import { overLimit, refusal } from '../refusals';
import type { Cell, Rejection, SourceRow } from '../source';
import type { CellList } from './cell.list';
import type { Dialect } from './dialect';
import { NEVER_CLOSED, RecordScanner } from './record.scanner';

/** A row may be this many times the size of the largest cell. */
const ROW_FACTOR = 4;

/** All that it takes to read the rows. It is plain data, so it can be sent to another thread. */
export interface DelimitedPlan {
  name: string;
  dialect: Dialect;
  layout: Layout;
  /** The header's line as written, which files that were joined repeat. */
  headerText?: string;
  comment?: string;
  /** Whether a line that starts like a comment is one even if it has the cells of a row. */
  allComments: boolean;
  raw: boolean;
  /** Whether `""` is empty text, and an apostrophe before a formula is no part of the cell. */
  isExport?: boolean;
  limits: Required<ReadLimits>;
}

/** What reading came upon besides rows. */
export interface Findings {
  /** Records that are not data, the header included. */
  skipped: number;
  /** The first line of a row whose quoted cell holds what look like further rows. */
  swallowingLine?: number;
  /** The last line, if it lacks both cells and a line end. */
  cutLine?: number;
}

/** Goes through the records of delimited text, and stops at each data row and each faulty one. */
export class RowReader {
  readonly findings: Findings = { skipped: 0 };
  readonly scanner: RecordScanner;
  readonly cells: CellList;
  /** Why the current record is not a row. */
  reason: string | undefined;
  /** Whether the last line of data, or the last row that is wanted, has been passed. */
  done = false;
  private readonly width: number;
  private readonly header: Buffer;
  private readonly comment: Buffer;

  constructor(
    private readonly plan: DelimitedPlan,
    firstLine: number = 1,
    private rowsLeft: number = Infinity,
  ) {
    this.scanner = new RecordScanner(plan.dialect, !plan.raw, firstLine);
    this.cells = this.scanner.cells;
    this.width = plan.layout.headers.length;
    // With one column, a value may well be the same as the header.
    this.header = Buffer.from((this.width > 1 && plan.headerText) || '');
    this.comment = Buffer.from(plan.comment ?? '');
  }

  /** Feeds the chunks one by one, and pauses after each for its rows to be taken with `next()`. */
  async *feed(chunks: AsyncIterable<Buffer>, toTheEnd: boolean = true): AsyncGenerator<this> {
    const { scanner } = this;
    const maxRowBytes = this.plan.limits.maxCellBytes * ROW_FACTOR;
    let enough = 0;
    for await (const chunk of chunks) {
      scanner.feed(chunk, false);
      // An unfinished record is scanned again from its start, so a long one waits until it has doubled.
      if (scanner.pending < enough) continue;
      yield this;
      if (this.done) return;
      if (scanner.pending > maxRowBytes) throw this.tooLarge(scanner.nextLine);
      enough = Math.min(scanner.pending * 2, maxRowBytes + 1);
    }
    if (toTheEnd) scanner.feed(Buffer.alloc(0), true);
    yield this;
  }

  /** Calls `takeRows` after each chunk. */
  async read(
    chunks: AsyncIterable<Buffer>,
    toTheEnd: boolean,
    takeRows: (reader: this) => unknown,
  ): Promise<void> {
    for await (const reader of this.feed(chunks, toTheEnd)) await takeRows(reader);
  }

  next(): boolean {
    const { scanner, cells, width, findings } = this;
    const { firstLine, lastLine } = this.plan.layout;
    while (!this.done && scanner.next()) {
      const { line, fault } = scanner;
      const used = cells.used();
      if (scanner.end - scanner.start > this.plan.limits.maxCellBytes) this.checkCellSizes();
      if (line < firstLine || line > lastLine || (used === 0 && !fault) || this.isAside()) {
        findings.skipped++;
        continue;
      }
      if (scanner.unterminated) this.checkLastLine();
      this.reason =
        fault ?? (used > width ? `${used} cells, but the header has ${width}` : undefined);
      if (this.reason !== undefined) return true;
      if (scanner.breaks > 0 && this.swallowsRows()) findings.swallowingLine ??= line;
      this.done = --this.rowsLeft === 0;
      return true;
    }
    return false;
  }

  rejection(): Rejection {
    return { line: this.scanner.line, reason: this.reason ?? '', row: this.scanner.text() };
  }

  row(): SourceRow {
    const { cells, plan } = this;
    const values: Cell[] = [];
    for (let index = 0; index < Math.min(cells.count, this.width); index++) {
      const text = cells.text(index);
      if (plan.isExport)
        values.push(text === '' && !cells.isQuoted(index) ? null : withoutFormulaGuard(text));
      else values.push(text === '' && !plan.raw ? null : text);
    }
    return { line: this.scanner.line, cells: values };
  }

  /** Whether the record is a comment, or the header again. */
  private isAside(): boolean {
    const { header, comment, scanner } = this;
    if (scanner.end - scanner.start === header.length && this.startsWith(header)) return true;
    if (comment.length === 0 || !this.startsWith(comment)) return false;
    return this.plan.allComments || this.cells.count !== this.width;
  }

  private startsWith(prefix: Buffer): boolean {
    const { start } = this.scanner;
    return prefix.every((byte, at) => this.cells.bytes[start + at] === byte);
  }

  /** Two stray quotes on different lines are valid CSV, so only the lines' shape betrays them. */
  private swallowsRows(): boolean {
    if (this.width < 2 || this.findings.swallowingLine !== undefined) return false;
    const lines = this.scanner.text().split(/\r\n?|\n/);
    const { delimiter } = this.plan.dialect;
    const rowLike = lines.filter((line) => line.split(delimiter).length === this.width);
    return rowLike.length >= 2 && rowLike.length * 2 > lines.length;
  }

  private checkLastLine(): void {
    const { line, fault } = this.scanner;
    if (fault === NEVER_CLOSED) {
      throw refusal(
        'IMPORT_FILE_DAMAGED',
        `${this.plan.name} is cut short: it ends inside a quoted cell on line ${line}. ` +
          `To read the rest, give --last-line ${line - 1}.`,
      );
    }
    if (!fault && this.cells.count < this.width) this.findings.cutLine = line;
  }

  private checkCellSizes(): void {
    const { starts, ends, count } = this.cells;
    for (let index = 0; index < count; index++) {
      const size = (ends[index] as number) - (starts[index] as number);
      if (size > this.plan.limits.maxCellBytes) throw this.tooLarge(this.scanner.line);
    }
  }

  private tooLarge(line: number): Error {
    const { name, limits } = this.plan;
    const what = `has a cell of over ${limits.maxCellBytes} bytes, or a quote that is not closed, on line ${line}`;
    return overLimit(name, what, '--max-cell-bytes');
  }
}
