import type { DataSource, EntityManager, QueryRunner, ReplicationMode } from 'typeorm';
import { ConnectionSource, type Loan, type Obtain } from './pool/connection-source';
import { filterQueryLog } from './query-log';
import { guardSqlite } from './sqlite/guard-sqlite';

const POOLED = new Set<string>(['postgres', 'cockroachdb', 'mysql', 'mariadb']);

interface Managers {
  primary: EntityManager;
  replica: EntityManager;
}

const known = new WeakMap<DataSource, Managers>();
const redirected = new WeakSet<QueryRunner>();

/** Makes a runner ask `source` in place of its driver. All else about it stays the app's. */
function connectingThrough(source: ConnectionSource, runner: QueryRunner): QueryRunner {
  // An app's tests may hand out one runner again and again.
  if (redirected.has(runner)) return runner;
  redirected.add(runner);
  let loan: Promise<Loan> | undefined;
  const obtain = (method: Obtain) => async (): Promise<unknown> =>
    (await (loan = source.obtain(method))).connection;
  const driver: unknown = Object.create(Reflect.get(runner, 'driver') as object, {
    obtainMasterConnection: { value: obtain('obtainMasterConnection') },
    obtainSlaveConnection: { value: obtain('obtainSlaveConnection') },
  });
  const releaseConnection = runner.release.bind(runner);
  const release = async (): Promise<void> => {
    await releaseConnection();
    loan?.then((lent) => lent.returned()).catch(() => undefined);
    loan = undefined;
  };
  return Object.assign(runner, { driver, release });
}

/** The manager of a view of the data source that differs only in how it gets its runners. */
function managerOn(
  dataSource: DataSource,
  source: ConnectionSource,
  only?: ReplicationMode,
): EntityManager {
  const createQueryRunner = (mode?: ReplicationMode): QueryRunner =>
    connectingThrough(source, dataSource.createQueryRunner(only ?? mode));
  const view = Object.create(dataSource, {
    createQueryRunner: { value: createQueryRunner },
  }) as DataSource;
  return view.createEntityManager();
}

function managersOf(dataSource: DataSource): Managers {
  filterQueryLog(dataSource);
  if (!POOLED.has(dataSource.options.type)) {
    guardSqlite(dataSource);
    return { primary: dataSource.manager, replica: dataSource.manager };
  }
  let managers = known.get(dataSource);
  if (!managers) {
    const source = new ConnectionSource(dataSource);
    managers = {
      primary: managerOn(dataSource, source, 'master'),
      replica: managerOn(dataSource, source),
    };
    known.set(dataSource, managers);
  }
  return managers;
}

/**
 * Takes the place of `dataSource.manager`. It reads what was just written, even with `replication`,
 * and does not hang on a pool that its callers have exhausted.
 */
export function primaryManager(dataSource: DataSource): EntityManager {
  return managersOf(dataSource).primary;
}

/** As `primaryManager()`, but its reads go where the app's go, which may be a replica. */
export function replicaManager(dataSource: DataSource): EntityManager {
  return POOLED.has(dataSource.options.type) ? managersOf(dataSource).replica : dataSource.manager;
}
