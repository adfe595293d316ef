import { readHead } from '../byte-source';
import { describeLayout, detectLayout, skipFooter } from '../layout';
import { limitsOf, type SourceOptions } from '../read.options';
import { checkWidth, refusal } from '../refusals';
import { commonest, isComment } from '../row-shapes';
import type { Entry, InputProfile, Source } from '../source';
import type { TextFile } from '../text-file';
import { detectDialect, sampleRecords, type Head, type SampleRecord } from './detect-dialect';
import { RowReader, type DelimitedPlan, type Findings } from './row.reader';

const BATCH_ROWS = 500;

export interface DelimitedText {
  file: TextFile;
  plan: DelimitedPlan;
  /** Puts what a complete read found into the source's `input` and `warnings`. */
  report(findings: Findings): void;
}

/** The start of the file, longer than usual if rows are so long that it would hold too few. */
async function headOf(
  file: TextFile,
  { headerLine = 0, ...options }: SourceOptions,
): Promise<Head> {
  if (file.short || file.head.toString('latin1').split(/\r\n?|\n/).length > headerLine + 10)
    return file;
  const size = Math.max(limitsOf(options).maxCellBytes, file.head.length);
  const head = await readHead(file.chunks(), size);
  return { head, short: head.length < size };
}

function lineEndOf({ head }: Head): InputProfile['lineEnd'] {
  const end = commonest(
    head
      .toString('latin1')
      .replace(/"[^"]*"/g, '')
      .match(/\r\n?|\n/g) ?? [],
  );
  return end === '\r\n' ? 'crlf' : end === '\r' ? 'cr' : 'lf';
}

/** R's `write.table` quotes its headers, and writes none above the names of the rows. */
function lacksRowNames(header: SampleRecord, sample: SampleRecord[]): boolean {
  const rows = sample.filter(({ line }) => line > header.line);
  const isNamed = ({ cells, text }: SampleRecord): boolean =>
    text.startsWith('"') && cells.length === header.cells.length + 1;
  return (
    /^".*"$/.test(header.text) &&
    rows.length > 1 &&
    rows.every(isNamed) &&
    rows.some(({ cells }) => cells.at(-1))
  );
}

function warningsOf({ swallowingLine, cutLine }: Findings): string[] {
  return [
    swallowingLine &&
      `Line ${swallowingLine} opens a quoted cell whose lines look like rows. If the quote is a stray one, mend it or give --quote none.`,
    cutLine && `Line ${cutLine} ends the file and lacks cells. The file may be cut short.`,
  ].filter((warning) => typeof warning === 'string');
}

export async function delimitedSource(file: TextFile, options: SourceOptions): Promise<Source> {
  const { name, encoding, bom } = file;
  const limits = limitsOf(options);
  const head = await headOf(file, options);
  const { rare, ...dialect } = detectDialect(head, options);
  const given = options.comment === 'none' ? '' : options.comment;
  const sample = sampleRecords(
    head,
    dialect,
    false,
    options.headerLine ?? options.firstLine,
  ).filter(({ text }) => !given || !text.startsWith(given));
  if (sample.length === 0 && !head.short) {
    throw refusal(
      'IMPORT_LIMIT_EXCEEDED',
      `${name} has no complete row in its first ${head.head.length} bytes. Look for a quote that is not closed, or raise --max-cell-bytes.`,
    );
  }
  const layout = detectLayout(name, sample, options);
  const header = sample.find(({ line }) => line === layout.headerLine);
  if (header?.fault)
    layout.warnings.push(
      `${header.fault} on line ${header.line}, so the header was read without its quotes.`,
    );
  if (header && lacksRowNames(header, sample)) {
    layout.headers.unshift('');
    layout.warnings.push(
      'Every row has one more cell than the header, so the first is taken to be its name.',
    );
  }
  checkWidth(name, layout.headers.length, limits.maxColumns);
  const preamble = sample.find(
    (row) => row.line < (layout.headerLine ?? layout.firstLine) && isComment(row),
  );
  const comment = (given ?? (preamble && /^(#|\/\/)/.exec(preamble.text)?.[0])) || undefined;
  const raw = options.raw ?? false;
  const plan = {
    name,
    dialect,
    layout,
    headerText: header?.text,
    comment,
    allComments: !!given,
    raw,
    isExport: options.exportedAs === 'csv',
    limits,
  };

  const { delimiter, aligned, quote, escape, lineEnd = lineEndOf(head) } = dialect;
  const input: InputProfile = {
    ...{ format: 'csv', encoding, bom, delimiter, ...(aligned && { aligned }) },
    ...{ quote, escape, lineEnd, ...(comment && { comment }), ...describeLayout(layout) },
  };
  if (rare)
    layout.warnings.unshift(
      `The delimiter was taken to be ${JSON.stringify(delimiter)}. If that is wrong, give --delimiter.`,
    );
  if (quote === "'" && !options.quote)
    layout.warnings.unshift(
      `Single quotes were taken as quoting. If they are data, give --quote '"'.`,
    );
  if (file.warning) layout.warnings.unshift(file.warning);
  const warnings = [...layout.warnings];

  function report(findings: Findings): void {
    Object.assign(input, describeLayout(layout), {
      skippedRows: findings.skipped - layout.headerRows,
    });
    warnings.splice(0, Infinity, ...layout.warnings, ...warningsOf(findings));
  }

  async function* batches(): AsyncGenerator<Entry[]> {
    const reader = new RowReader(plan, 1, options.limit);
    try {
      for await (const fed of reader.feed(file.chunks())) {
        for (let more = true; more;) {
          const entries: Entry[] = [];
          while (entries.length < BATCH_ROWS && (more = fed.next())) {
            entries.push(fed.reason === undefined ? fed.row() : fed.rejection());
          }
          yield entries;
        }
      }
    } finally {
      report(reader.findings);
    }
  }

  return {
    input,
    headers: layout.headers,
    warnings,
    batches,
    skipFooter: (row) => skipFooter(layout, row),
    delimited: { file, plan, report },
  };
}
