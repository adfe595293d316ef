import { sizeOfNumber, stringifyJson } from '@nestwright/kit/internal';
import { hasTime, readDate } from './dates';
import { describeField } from './describe-field';
import type { Column } from './judge-columns';
import { readNumber, widest } from './numbers';
import type { FieldProfile, FieldType } from './profile.types';
import { ByteSink } from '../read/byte.sink';
import type { FieldStats } from './stats/field.stats';

const NUMBERS: FieldType[] = ['integer', 'bigint', 'float', 'decimal'];
export const KEY_TYPES: FieldType[] = ['string', 'integer', 'bigint'];
const scratch = new ByteSink(1024);

function textOf(value: unknown): string {
  if (value instanceof Date) return value.toISOString();
  if (typeof value === 'string' || typeof value === 'bigint') return String(value);
  if (typeof value !== 'object') return JSON.stringify(value);
  return stringifyJson(value);
}

/** The type and statistics of one field, taken from the values that are written. */
export class FieldProfiler {
  private readonly kinds = new Set<FieldType>();

  /** `column` is absent for a field that a listener added. */
  constructor(
    readonly name: string,
    private readonly column: Column | undefined,
    readonly stats: FieldStats,
  ) {}

  /** `asRead` says that no listener changed the value, so it has its column's type. */
  see(value: unknown, asRead: boolean): void {
    const { stats } = this;
    if (value == null) {
      stats.keys = undefined;
      return;
    }
    const kind = asRead && this.column ? this.column.type : this.kindOf(value);
    this.kinds.add(kind);
    if (asRead && this.column && !KEY_TYPES.includes(kind)) stats.keys = undefined;
    const text = textOf(value);
    scratch.length = 0;
    scratch.text(text);
    stats.seeText(scratch, 0, scratch.length > text.length);
    if (kind === 'date' || kind === 'datetime') stats.seeDate(scratch, 0);
    else if (kind === 'bigint' || kind === 'decimal') stats.seeLongNumber(text);
    else if (kind === 'integer' || kind === 'float') stats.spread.add(value as number);
  }

  async isKey(rows: number): Promise<boolean> {
    const { filled, keys } = this.stats;
    return (
      KEY_TYPES.includes(this.type()) && rows > 0 && filled === rows && !!(await keys?.isUnique())
    );
  }

  profile(rows: number, isKey: boolean): FieldProfile {
    const { name, stats } = this;
    const type = this.type();
    // A listener may have left short numbers among the long ones.
    if ((type === 'bigint' || type === 'decimal') && this.kinds.size > 1) {
      for (const edge of [stats.spread.min, stats.spread.max]) {
        const { min, max } = stats.longNumbers;
        if (edge < Number(min) || edge > Number(max)) stats.longNumbers.seeNumber(String(edge));
      }
    }
    const source = this.column?.source ?? null;
    return { name, source, type, nulls: rows - stats.filled, ...describeField(type, stats, isKey) };
  }

  private kindOf(value: unknown): FieldType {
    if (typeof value === 'boolean') return 'boolean';
    if (typeof value === 'bigint') return 'bigint';
    if (typeof value === 'number') return Number.isSafeInteger(value) ? 'integer' : 'float';
    if (value instanceof Date) return 'datetime';
    if (typeof value !== 'string') return 'json';
    if (readDate(value, 'dmy') === value) return hasTime(value) ? 'datetime' : 'date';
    const exact = this.column?.type === 'bigint' || this.column?.type === 'decimal';
    if (!exact || readNumber(value, '.') !== value) return 'string';
    return ['integer', 'bigint'].includes(sizeOfNumber(value)) ? 'bigint' : 'decimal';
  }

  private type(): FieldType {
    const kinds = [...this.kinds];
    if (kinds.length <= 1) return kinds[0] ?? this.column?.type ?? 'string';
    if (kinds.every((kind) => NUMBERS.includes(kind))) return widest(this.kinds);
    if (kinds.every((kind) => kind.startsWith('date'))) return 'datetime';
    return this.kinds.has('json') || this.kinds.has('boolean') ? 'json' : 'string';
  }
}
