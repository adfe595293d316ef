/** What `PixieImporter.import()` takes. */
export interface PixieImportOptions {
  /** Reads only this many rows of each file. They still replace the whole table. */
  limit?: number;
  /** Starts every row of a workflow again, even if its source has not changed. */
  reset?: boolean;
  /** Counts the rows of all tables. */
  onProgress?: (done: number, total: number) => void;
}

export interface ImportedTable {
  name: string;
  /** The field that identifies its rows. The table of drawings has none. */
  key?: string;
  recordCount: number;
  rejectedCount: number;
  /** Rows that a listener dropped. */
  droppedCount: number;
}

/** What an import put in the pixie. */
export interface PixieImportResult {
  file: string;
  tables: ImportedTable[];
  /** Only if rows were rejected. */
  rejectedPath?: string;
  warnings: string[];
}
