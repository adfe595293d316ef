import type { DataSource } from 'typeorm';
import { NestwrightError } from '../../errors/nestwright.error';

/** The SQL that Nestwright writes. `mysql` includes MariaDB. */
export type Dialect = 'sqlite' | 'postgres' | 'mysql';

/** By the `type` in TypeORM's options. */
const DIALECTS = new Map<unknown, Dialect>([
  ['better-sqlite3', 'sqlite'],
  ['sqlite', 'sqlite'],
  ['sqljs', 'sqlite'],
  ['postgres', 'postgres'],
  ['aurora-postgres', 'postgres'],
  ['cockroachdb', 'postgres'],
  ['mysql', 'mysql'],
  ['aurora-mysql', 'mysql'],
  ['mariadb', 'mysql'],
]);

/** The dialect of a TypeORM driver type. Undefined for one whose SQL we do not write. */
export function dialectOfType(type: unknown): Dialect | undefined {
  return DIALECTS.get(type);
}

/** The dialect of a data source. Undefined for one whose SQL we do not write. */
export function dialectOf({ options }: Pick<DataSource, 'options'>): Dialect | undefined {
  return dialectOfType(options.type);
}

/** As `dialectOf()`, but any other database is refused with this code, in the name of `feature`. */
export function requireDialect(dataSource: DataSource, code: string, feature: string): Dialect {
  const dialect = dialectOf(dataSource);
  if (dialect) return dialect;
  throw new NestwrightError(
    code,
    `${feature} runs on SQLite, PostgreSQL, MySQL and MariaDB, not on ` +
      `${dataSource.options.type}. Give it another dataSource.`,
  );
}
