import { capitalise } from '@nestwright/kit/internal';
import { DimensionError, invalid } from './dimension.error';
import { Dimensions } from './dimensions';
import { DimensionParser, type DimensionParserOptions } from './parse/dimension.parser';

/** What `parseDimensionsColumn()` takes, besides the options of the parser. */
export interface DimensionsColumnOptions extends DimensionParserOptions {
  /** With `frame`, the new fields are `frameWidthMm` and so on. */
  prefix?: string;
  /** Reads catalogue text: `true` takes its first part, and a pattern the first with such a label. */
  catalogue?: boolean | RegExp;
  /** What text with digits but no readable size gives. Default `error`, which stops the import. */
  unreadable?: 'error' | 'null';
}

type Row = Record<string, unknown>;

/**
 * Makes a function for an import's row listener. It adds `widthMm`, `heightMm` and `depthMm` to
 * the event's row, from the text in `field`, which it keeps.
 */
export function parseDimensionsColumn(
  field: string,
  options: DimensionsColumnOptions = {},
): (event: { row: Row | null }) => void {
  const { prefix, catalogue, unreadable = 'error' } = options;
  const parser = new DimensionParser(options);

  function read(text: string): Dimensions | undefined {
    if (!catalogue) return parser.parseDimensions(text);
    const { parts } = parser.parseCatalogue(text);
    if (parts.length === 0)
      throw new DimensionError(
        'DIMENSION_UNREADABLE',
        `There is no size with a unit in "${text.slice(0, 120)}".`,
      );
    return parts.find(({ label }) => catalogue === true || (label ?? '').search(catalogue) >= 0)
      ?.dimensions;
  }

  function sizeIn(row: Row): Dimensions | undefined {
    const text = `${(row[field] as string | null) ?? ''}`;
    try {
      return /\p{N}/u.test(text) ? read(text) : undefined;
    } catch (error) {
      if (unreadable === 'error' || !(error instanceof DimensionError)) throw error;
      return undefined;
    }
  }

  return ({ row }) => {
    if (!row) return;
    if (!(field in row)) {
      throw invalid(
        `The row has no field "${field}". Choose from: ${Object.keys(row).join(', ')}.`,
      );
    }
    const { widthMm, heightMm, depthMm } = sizeIn(row) ?? new Dimensions();
    for (const [name, mm] of Object.entries({ widthMm, heightMm, depthMm })) {
      row[prefix ? prefix + capitalise(name) : name] = mm;
    }
  };
}
