import type { DataSource, EntityTarget, ObjectLiteral, QueryRunner } from 'typeorm';
import { NestwrightError } from '../errors/nestwright.error';
import { missingTableNames } from '../internal/database';

/** The module that owns each table, by data source. */
const tableOwners = new WeakMap<DataSource, Map<string, string>>();
const watched = new WeakSet<QueryRunner>();

function explain(error: unknown, owners: Map<string, string>): unknown {
  const table = missingTableNames(error).find((name) => owners.has(name));
  if (!table) return error;
  return new NestwrightError(
    'KIT_TABLE_MISSING',
    `The table ${table} of ${owners.get(table)} does not exist. Run \`nestwright kit:migrate\`, ` +
      `or add --dry-run to see its SQL first.`,
    { cause: error },
  );
}

// TypeORM has no hook that sees every failed query: SQLite fails while preparing, before any event.
function watch(dataSource: DataSource, owners: Map<string, string>): void {
  const createQueryRunner = dataSource.createQueryRunner.bind(dataSource);
  dataSource.createQueryRunner = (mode) => {
    const runner = createQueryRunner(mode);
    if (watched.has(runner)) return runner;
    watched.add(runner);
    const query = runner.query.bind(runner) as (...args: unknown[]) => Promise<never>;
    runner.query = (...args: unknown[]) =>
      query(...args).catch((error: unknown) => {
        throw explain(error, owners);
      });
    return runner;
  };
}

/** Makes a query on one of these entities name `kit:migrate` if its table does not exist. */
export function explainMissingTables(
  dataSource: DataSource,
  owner: string,
  entities: EntityTarget<ObjectLiteral>[],
): void {
  let owners = tableOwners.get(dataSource);
  if (!owners) {
    tableOwners.set(dataSource, (owners = new Map<string, string>()));
    watch(dataSource, owners);
  }
  for (const entity of entities) owners.set(dataSource.getMetadata(entity).tableName, owner);
}
