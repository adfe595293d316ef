import { BYTES, NOTES } from './dialect';

const { QUOTE, SPACE, TAB } = BYTES;
const { ESCAPED, WIDE } = NOTES;
const EQUALS = 61;
const MAY_NEED_TRIM = new Uint8Array(256).map((_, byte) =>
  Number([SPACE, TAB, EQUALS, 0xc2, 0xa0].includes(byte)),
);
const FEW_CELLS = 100;

function doubled(array: Int32Array): Int32Array {
  const larger = new Int32Array(array.length * 2);
  larger.set(array);
  return larger;
}

/** The cells of one record, as ranges of bytes. It is reused, so a row costs no allocation. */
export class CellList {
  bytes: Buffer = Buffer.alloc(0);
  /** The same bytes, with some to spare at the end. */
  view: DataView = new DataView(this.bytes.buffer);
  count = 0;
  starts: Int32Array = new Int32Array(64);
  ends: Int32Array = new Int32Array(64);
  notes: Int32Array = new Int32Array(64);
  private latin1?: string;
  private decoded = 0;

  constructor(private readonly unescape: (text: string) => string) {}

  use(bytes: Buffer, view: DataView): void {
    this.view = view;
    this.bytes = bytes;
    this.latin1 = undefined;
    this.decoded = 0;
  }

  add(start: number, end: number, notes: number): void {
    if (this.count === this.starts.length) {
      this.starts = doubled(this.starts);
      this.ends = doubled(this.ends);
      this.notes = doubled(this.notes);
    }
    this.starts[this.count] = start;
    this.ends[this.count] = end;
    this.notes[this.count++] = notes;
  }

  /** Leaves out spaces around the cell, and the `="…"` that keeps a code whole in Excel. */
  addTrimmed(from: number, to: number, notes: number): void {
    const { bytes } = this;
    if (MAY_NEED_TRIM[bytes[from] as number] || MAY_NEED_TRIM[bytes[Math.max(to - 1, 0)] as number])
      this.addPadded(from, to, notes);
    else this.add(from, to, notes);
  }

  private addPadded(from: number, to: number, notes: number): void {
    const { bytes } = this;
    let start = from;
    let end = to;
    while (start < end) {
      const first = bytes[start];
      const last = bytes[end - 1];
      if (first === SPACE || first === TAB) start++;
      else if (last === SPACE || last === TAB) end--;
      else if (first === 0xc2 && bytes[start + 1] === 0xa0) start += 2;
      else if (last === 0xa0 && bytes[end - 2] === 0xc2) end -= 2;
      else if (
        first === EQUALS &&
        bytes[start + 1] === QUOTE &&
        bytes.indexOf(QUOTE, start + 2) === end - 1
      ) {
        return this.add(start + 2, end - 1, notes);
      } else break;
    }
    this.add(start, end, notes);
  }

  /** How many cells there are up to the last that is not blank. */
  used(): number {
    const { bytes, starts, ends } = this;
    for (let index = this.count - 1; index >= 0; index--) {
      const end = ends[index] as number;
      for (let at = starts[index] as number; at < end; at++) {
        if ((bytes[at] as number) > SPACE) return index + 1;
      }
    }
    return 0;
  }

  text(index: number): string {
    const start = this.starts[index];
    const end = this.ends[index];
    const notes = this.notes[index] as number;
    // For more than a few cells, slicing one string is several times quicker than decoding each.
    const text =
      notes & WIDE || this.decoded++ < FEW_CELLS
        ? this.bytes.toString('utf8', start, end)
        : (this.latin1 ??= this.bytes.toString('latin1')).slice(start, end);
    return notes & ESCAPED ? this.unescape(text) : text;
  }

  isQuoted(index: number): boolean {
    return this.bytes[(this.starts[index] as number) - 1] === QUOTE;
  }

  texts(): string[] {
    return Array.from({ length: this.count }, (_, index) => this.text(index));
  }
}
