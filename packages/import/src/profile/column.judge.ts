import { inferBoolean, sizeOfNumber } from '@nestwright/kit/internal';
import { NumberText, type Cell } from '../read/source';
import { hasTime, readDate } from './dates';
import { NotationJudge, type NotationEvidence } from './notation.judge';
import { looksLikeCode, readNumber, widest } from './numbers';
import type { DateOrder, DecimalMark, FieldType, ValueOptions } from './profile.types';
import { isMissingMark } from './words';

export interface Verdict extends ValueOptions {
  type: FieldType;
  warning?: string;
}

export interface ColumnEvidence {
  hasText: boolean;
  hasMarks: boolean;
  allBoolean: boolean;
  hasCodes: boolean;
  hasQuantities: boolean;
  numbers: NotationEvidence;
  dates: NotationEvidence;
}

/** Sees every cell of a column, in constant memory, and then gives its type. */
export class ColumnJudge {
  private readonly numbers = new NotationJudge<DecimalMark>('.', ',', readNumber, sizeOfNumber);
  private readonly dates = new NotationJudge<DateOrder>('dmy', 'mdy', readDate, (iso) =>
    hasTime(iso) ? 'datetime' : 'date',
  );
  /** The kinds of JSON value other than strings. */
  private readonly natives = new Set<string>();
  private hasText = false;
  private hasMarks = false;
  private allBoolean = true;
  private hasCodes = false;
  private hasQuantities = false;
  private hasSheetNumbers = false;

  /** In JSON, which has numbers and booleans of its own, a string is never taken for one. */
  constructor(private readonly json: boolean) {}

  see(cell: Cell): void {
    if (cell == null) return;
    if (typeof cell === 'string') this.seeText(cell);
    else if (cell instanceof NumberText && !this.json) this.seeSheetNumber(cell.text);
    else if (typeof cell === 'number')
      this.natives.add(Number.isInteger(cell) ? 'integer' : 'float');
    else if (cell instanceof NumberText) this.natives.add(sizeOfNumber(cell.text));
    else this.natives.add(typeof cell === 'boolean' ? 'boolean' : 'json');
  }

  get empty(): boolean {
    return !this.hasText && !this.hasMarks && this.natives.size === 0;
  }

  /** Whether the column is text, whatever further cells of delimited text hold. */
  get settled(): boolean {
    return !this.allBoolean && !this.numbers.possible && !this.dates.possible;
  }

  /** What was seen, as plain data for another thread. */
  evidence(): ColumnEvidence {
    const { hasText, hasMarks, allBoolean, hasCodes, hasQuantities } = this;
    const [numbers, dates] = [this.numbers.evidence(), this.dates.evidence()];
    return { hasText, hasMarks, allBoolean, hasCodes, hasQuantities, numbers, dates };
  }

  /** Takes in what another judge saw further down the column. */
  absorb(other: ColumnEvidence): void {
    this.hasText ||= other.hasText;
    this.hasMarks ||= other.hasMarks;
    this.allBoolean &&= other.allBoolean;
    this.hasCodes ||= other.hasCodes;
    this.hasQuantities ||= other.hasQuantities;
    this.numbers.absorb(other.numbers);
    this.dates.absorb(other.dates);
  }

  /** The notations that this column proves. */
  get shown(): ValueOptions {
    // How a sheet stores its numbers says nothing about the numbers that were typed as text.
    const proves = this.numeric && !this.hasSheetNumbers;
    return { decimal: proves ? this.numbers.shown : undefined, dateOrder: this.dates.shown };
  }

  /** `known` is what the options or the other columns say. */
  verdict(known: ValueOptions, delimiter: string | undefined): Verdict {
    if (this.natives.size > 0) return { type: this.nativeType() };
    if (!this.hasText) return { type: 'string' };
    if (this.allBoolean && !this.json) return { type: 'boolean' };
    if (this.numeric) return this.numberVerdict(known, delimiter);
    return this.dates.possible ? this.dateVerdict(known) : { type: 'string' };
  }

  private get numeric(): boolean {
    return !this.json && this.numbers.possible && (!this.hasCodes || this.hasQuantities);
  }

  private seeText(text: string): void {
    if (isMissingMark(text)) {
      this.hasMarks = true;
      return;
    }
    this.hasText = true;
    this.allBoolean &&= inferBoolean(text) !== undefined;
    if (this.dates.possible) this.dates.see(text);
    if (this.json || !this.numbers.possible) return;
    this.numbers.see(text);
    if (looksLikeCode(text)) this.hasCodes = true;
    else this.hasQuantities ||= /[-.,]/.test(text);
  }

  private seeSheetNumber(text: string): void {
    this.seeText(text);
    this.hasQuantities = this.hasSheetNumbers = true;
    this.numbers.insistOnFirst();
  }

  private nativeType(): FieldType {
    const { natives } = this;
    const strings = this.hasText || this.hasMarks;
    if (natives.has('json')) return 'json';
    if (natives.has('boolean')) return natives.size > 1 || strings ? 'json' : 'boolean';
    return strings ? 'string' : widest(natives);
  }

  private numberVerdict(known: ValueOptions, delimiter: string | undefined): Verdict {
    const { shown, ambiguous } = this.numbers;
    const decimal = shown ?? known.decimal;
    const type = widest(this.numbers.kindsIn(decimal ?? '.'));
    if (decimal || ambiguous === undefined) return { type, decimal: decimal ?? '.' };

    // Where a comma is the decimal mark, spreadsheets do not also use it as the delimiter.
    const point = !ambiguous.includes(',');
    if (point && delimiter === ',') return { type, decimal: '.' };
    const remedy = 'Name the decimal mark with --decimal . or --decimal ,';
    return point && delimiter !== ';'
      ? { type, decimal: '.', warning: `has ${ambiguous}, read with a decimal point. ${remedy}` }
      : { type: 'string', warning: `stays text: ${ambiguous} can be read in two ways. ${remedy}` };
  }

  private dateVerdict(known: ValueOptions): Verdict {
    const { shown, ambiguous } = this.dates;
    const dateOrder = shown ?? known.dateOrder ?? (ambiguous === undefined ? 'dmy' : undefined);
    if (dateOrder) {
      return {
        type: this.dates.kindsIn(dateOrder).has('datetime') ? 'datetime' : 'date',
        dateOrder,
      };
    }
    const remedy = 'Give --date-order dmy or --date-order mdy.';
    return {
      type: 'string',
      warning: `stays text: ${ambiguous} can be read in two ways. ${remedy}`,
    };
  }
}
