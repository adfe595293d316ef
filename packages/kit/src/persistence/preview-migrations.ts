import type { DataSource, Migration, QueryRunner, Table } from 'typeorm';
import { messageOf } from '../errors/nestwright.error';
import { missingTableNames } from '../internal/database';
import { typeOrm } from './typeorm-peers';

export interface MigrationPreview {
  name: string;
  statements: { sql: string; parameters?: unknown }[];
  /** Why the list stops early, if the migration depends on changes that were not made. */
  incomplete?: string;
}

/** With the protected members through which a runner looks tables up. */
interface TableLoader extends QueryRunner {
  loadedTables: Table[];
  loadTables(names?: string[]): Promise<Table[]>;
}

// A SELECT may call a function that writes, so only one that TypeORM or a look-up would send counts.
function isRead(sql: string): boolean {
  if (/^\s*(SHOW\b|PRAGMA\s+[^=]*$)/i.test(sql)) return true;
  const writes = /\b(INTO|setval|nextval)\b|;\s*\S/i.test(sql);
  return !writes && /^[\s(]*SELECT\b/i.test(sql) && /\bFROM\b|\b(version|database)\(\)/i.test(sql);
}

/** Later steps look up a table as earlier ones left it, which the database cannot tell them. */
function rememberTables(runner: TableLoader, real: TableLoader): void {
  const known = new Map<string, Table>();
  runner.loadedTables = [];
  runner.createTable = async (table, ...flags) => {
    await real.createTable.call(runner, table, ...flags);
    if (!known.has(table.name)) known.set(table.name, table);
  };
  runner.loadTables = async (names) => {
    if (!names) return real.loadTables.call(runner);
    for (const name of names.filter((one) => !known.has(one))) {
      const [table] = await real.loadTables.call(runner, [name]);
      if (table) known.set(name, table);
    }
    return names.flatMap((name) => known.get(name) ?? []);
  };
}

/** A runner that lets reads through and hands every other statement to `record` instead. */
function recordingRunner(
  dataSource: DataSource,
  real: QueryRunner,
  record: (sql: string, parameters?: unknown) => void,
): QueryRunner {
  const runner = Object.create(real) as TableLoader;
  const query = real.query.bind(real) as (...args: unknown[]) => Promise<never>;
  const nothing = (structured: unknown): never =>
    (structured ? { raw: [], records: [] } : []) as never;

  runner.query = async (sql: string, parameters?: unknown, structured?: unknown) => {
    if (!isRead(sql)) {
      record(sql, parameters);
      return nothing(structured);
    }
    return query(sql, parameters, structured).catch((error: unknown) => {
      // A table that an earlier migration would have created is as good as empty.
      if (missingTableNames((error as Error).cause ?? error).length > 0) return nothing(structured);
      throw error;
    });
  };
  rememberTables(runner, real as TableLoader);
  return Object.assign(runner, { manager: dataSource.createEntityManager(runner) });
}

/** The statements that these migrations would send. Nothing is written. */
export async function previewMigrations(
  dataSource: DataSource,
  migrations: Migration[],
): Promise<MigrationPreview[]> {
  const previews: MigrationPreview[] = [];
  const real = dataSource.createQueryRunner();
  const runner = recordingRunner(dataSource, real, (sql, parameters) =>
    previews.at(-1)?.statements.push({ sql, parameters }),
  );
  try {
    for (const { name, instance } of migrations) {
      const preview: MigrationPreview = { name, statements: [] };
      previews.push(preview);
      await instance?.up(runner).catch((error: unknown) => (preview.incomplete = messageOf(error)));
    }
  } finally {
    await real.release();
  }
  return previews;
}

/** The migrations that have not run. Unlike TypeORM 0.3, this does not create the migrations table. */
export async function pendingMigrations(dataSource: DataSource): Promise<Migration[]> {
  const real = dataSource.createQueryRunner();
  try {
    const runner = recordingRunner(dataSource, real, () => undefined);
    return await new (typeOrm().MigrationExecutor)(dataSource, runner).getPendingMigrations();
  } finally {
    await real.release();
  }
}
