import { hasLongNumbers } from '../../read/parse-json';
import { NumberText, type Cell } from '../../read/source';
import type { RowMapper } from '../map/row.mapper';
import type { Fault } from '../row.error';
import type { Batch } from './row.feed';

/** A value that JSON cannot hold as it is, or could not tell from such a one. */
type Wrapped = ['absent'] | ['number', string] | ['json', unknown] | ['held', number];
type PackedCell = string | number | boolean | null | Wrapped;
type PackedRow = [mapper: number, line: number, cells: PackedCell[]];

const isScalar = (value: unknown): value is string | number | boolean | null =>
  typeof value === 'string' ||
  typeof value === 'boolean' ||
  value === null ||
  Number.isFinite(value);

function isJson(value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return isScalar(value);
  const isPlain = Object.getPrototypeOf(Object.getPrototypeOf(value) ?? {}) === null;
  return (isPlain || Array.isArray(value)) && Object.values(value).every(isJson);
}

/** Turns batches into text and back, within one process. A row is mapped again from its cells. */
export class BatchCodec {
  private readonly mappers: RowMapper[] = [];
  /** What only a listener can make, such as an entity, and JSON with long numbers stay in memory. */
  private readonly held: unknown[] = [];

  encode({ rows, faults }: Batch): string {
    const packedRows = rows.map(({ shape: { mapper }, line, cells }): PackedRow => {
      if (mapper !== this.mappers.at(-1)) this.mappers.push(mapper);
      return [this.mappers.length - 1, line, Array.from(cells, (cell) => this.pack(cell))];
    });
    const packedFaults = faults.map((fault) => ({ ...fault, row: this.pack(fault.row) }));
    return JSON.stringify([packedRows, packedFaults]);
  }

  decode(text: string): Batch {
    const [rows, faults] = JSON.parse(text) as [PackedRow[], (Fault & { row: PackedCell })[]];
    return {
      rows: rows.map(([mapper, line, cells]) =>
        (this.mappers[mapper] as RowMapper).map({
          line,
          cells: cells.map((cell) => this.unpack(cell)),
        }),
      ),
      faults: faults.map((fault) => ({ ...fault, row: this.unpack(fault.row) })),
    };
  }

  private pack(cell: unknown): PackedCell {
    if (isScalar(cell)) return cell;
    if (cell === undefined) return ['absent'];
    if (cell instanceof NumberText) return ['number', cell.text];
    return isJson(cell) && !hasLongNumbers(cell)
      ? ['json', cell]
      : ['held', this.held.push(cell) - 1];
  }

  private unpack(cell: PackedCell): Cell {
    if (!Array.isArray(cell)) return cell;
    switch (cell[0]) {
      case 'absent':
        return undefined;
      case 'number':
        return new NumberText(cell[1]);
      case 'json':
        return cell[1] as Cell;
      case 'held':
        return this.held[cell[1]] as Cell;
    }
  }
}
