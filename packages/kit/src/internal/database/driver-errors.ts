import { messageOf } from '../../errors/nestwright.error';

/** What pg, mysql2 and the SQLite drivers put on an error. */
export interface DriverError {
  message?: string;
  code?: string;
  /** MySQL */
  sqlState?: string;
  errno?: number;
  /** PostgreSQL */
  constraint?: string;
  column?: string;
  detail?: string;
  where?: string;
}

/**
 * Why a database refused the data of a statement. `value` is one that its column cannot hold, and
 * `rule` is any other constraint, or a trigger.
 */
export type DataFailure = 'unique' | 'foreignKey' | 'required' | 'value' | 'rule';

/** The first that fits counts. MySQL's SQLSTATEs are coarse, so its own codes come before them. */
const FAILURES: [DataFailure, codes: RegExp][] = [
  ['unique', /^(23505|ER_DUP_ENTRY)$/],
  ['foreignKey', /^(23503|23001|ER_(ROW_IS_REFERENCED|NO_REFERENCED_ROW).*)$/],
  ['required', /^(23502|ER_BAD_NULL_ERROR|ER_NO_DEFAULT_FOR_FIELD)$/],
  // Division by zero is no value's fault, and 54000 is a value too large to index.
  ['value', /^(22(?!012)...|01000|54000|SQLITE_(MISMATCH|TOOBIG))$/],
  ['value', /^ER_(CANT_AGGREGATE|(TRUNCATED_)?WRONG_VALUE|WARN_DATA|IMPOSSIBLE_STRING)/],
  ['rule', /^((2[123]|4[45]|P0)...|ER_CHECK_CONSTRAINT_VIOLATED|SQLITE_CONSTRAINT.*)$/],
];

/** The sqlite3 package has one code for all constraints, and a RESTRICT has that of a trigger. */
const SQLITE_FAILURES: [DataFailure, text: string][] = [
  ['unique', 'UNIQUE constraint failed'],
  ['foreignKey', 'FOREIGN KEY constraint failed'],
  ['required', 'NOT NULL constraint failed'],
];

const DEADLOCKS = new Set<unknown>(['ER_LOCK_DEADLOCK', '40P01', '40001']);

/** The driver's own error, whether or not TypeORM has wrapped it. */
export function driverErrorOf(error: unknown): DriverError {
  return (error as { driverError?: DriverError } | null | undefined)?.driverError ?? error ?? {};
}

/** Undefined unless the data is to blame, and not the connection, the disk or the schema. */
export function dataFailureOf(error: unknown): DataFailure | undefined {
  const { code = '', sqlState = '', message = '' } = driverErrorOf(error);
  const named = sqliteCodeOf(error) && SQLITE_FAILURES.find(([, text]) => message.includes(text));
  if (named) return named[0];
  return FAILURES.find(([, codes]) => codes.test(code) || codes.test(sqlState))?.[0];
}

/** Whether the database ended the transaction to let another go on, so that a new one may succeed. */
export function isDeadlock(error: unknown): boolean {
  return DEADLOCKS.has(driverErrorOf(error).code);
}

/** SQLite's primary result code, such as `SQLITE_BUSY`. Empty for any other error. */
export function sqliteCodeOf(error: unknown): string {
  return /^SQLITE_[A-Z]+/.exec(String(driverErrorOf(error).code))?.[0] ?? '';
}

/** The names in an error that may be a missing table's. None if it is another error. */
export function missingTableNames(error: unknown): string[] {
  const { code } = driverErrorOf(error);
  const message = messageOf(error);
  // PostgreSQL and MySQL translate their messages, but always quote the name. SQLite has no code.
  const named =
    code === '42P01' || code === 'ER_NO_SUCH_TABLE'
      ? /["'«»„“]\s*(.+?)\s*["'«»“”]/.exec(message)
      : /no such table: (.+)/.exec(message);
  return named?.[1] ? [named[1], named[1].replace(/^.*\./, '')] : [];
}
