import { NestwrightError } from '@nestwright/kit';
import { Database, type JSValue, type Statement } from 'node-sqlite3-wasm';
import type { ScratchConnection, ScratchStatement } from './scratch-connection';

/** The library cuts text off at a NUL, and drops a byte-order mark at its start. */
const isAltered = (value: unknown): boolean =>
  typeof value === 'string' && (value.includes('\0') || value.startsWith('\uFEFF'));

function bindable(values: unknown[]): JSValue[] {
  const flat = values.flat();
  if (!flat.some(isAltered)) return flat as JSValue[];
  throw new NestwrightError(
    'PEER_MISSING',
    'Text with a NUL character or a leading byte-order mark needs the package better-sqlite3. ' +
      'Install it: npm install better-sqlite3',
  );
}

/**
 * SQLite as WebAssembly, in the shape of better-sqlite3. Other programs do not see its locks, so it
 * is only for a file that nothing else opens.
 */
export class WasmSqlite implements ScratchConnection {
  private readonly database: Database;
  /** Statements are not garbage-collected, and an open one keeps the file locked. */
  private readonly kept = new Set<Statement>();

  constructor(path: string) {
    this.database = new Database(path);
  }

  get inTransaction(): boolean {
    return this.database.inTransaction;
  }

  prepare(sql: string): ScratchStatement {
    let repeated: Statement | undefined;
    return {
      // `all` runs any statement here.
      reader: true,
      all: (...values) => this.database.all(sql, bindable(values)),
      get: (...values) => this.database.get(sql, bindable(values)) ?? undefined,
      iterate: (...values) => this.iterate(sql, bindable(values)),
      run: (...values) => (repeated ??= this.keep(sql)).run(bindable(values)),
    };
  }

  exec(sql: string): void {
    this.database.exec(sql);
  }

  function(
    name: string,
    options: { deterministic: boolean },
    compute: (text: string | null) => string | null,
  ): void {
    this.database.function(name, (value) => compute(value as string | null), options);
  }

  close(): void {
    for (const statement of this.kept) this.release(statement);
    this.database.close();
  }

  private *iterate(sql: string, values: JSValue[]): Iterable<unknown> {
    const statement = this.keep(sql);
    try {
      yield* statement.iterate(values);
    } finally {
      this.release(statement);
    }
  }

  private keep(sql: string): Statement {
    const statement = this.database.prepare(sql);
    this.kept.add(statement);
    return statement;
  }

  private release(statement: Statement): void {
    if (this.kept.delete(statement)) statement.finalize();
  }
}
