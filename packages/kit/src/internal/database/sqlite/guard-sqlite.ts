import type { DataSource, EntityManager, QueryRunner } from 'typeorm';
import { dialectOf } from '../dialect';
import { SqliteConnection } from './connection';
import { callerContext, currentLevel, startingAs } from './level';
import { turnTakingRunner, type RunnerClass } from './turn-taking-runner';

const guarded = new WeakSet<DataSource>();

/** Keeps the context that `startTransaction()` enters from reaching the caller of `transaction()`. */
function containTransactions(manager: EntityManager): EntityManager {
  const transaction = manager.transaction.bind(manager) as (...args: unknown[]) => Promise<never>;
  manager.transaction = (...args: unknown[]) =>
    startingAs('transaction', () => transaction(...args));
  return manager;
}

/** Gives what makes the runners of the connection that TypeORM's own runner is on. */
function runnerFactory(dataSource: DataSource, original: QueryRunner): () => QueryRunner {
  const connection = new SqliteConnection(dataSource);
  const Runner = turnTakingRunner(original.constructor as RunnerClass, connection);
  // The app may hold on to it.
  Object.setPrototypeOf(original, Runner.prototype as object);
  if (original.isTransactionActive)
    connection.adopt(original, Number(Reflect.get(original, 'transactionDepth')) || 1);
  const stmtCache: unknown = Reflect.get(original, 'stmtCache');

  return () =>
    currentLevel(callerContext.getStore()?.level, connection)?.runner ??
    Object.assign(new Runner(dataSource.driver), { stmtCache });
}

/**
 * Makes the transactions on a SQLite data source take turns, the app's too. Other databases are
 * left alone.
 *
 * TypeORM gives every caller the same query runner, so whatever is sent while a transaction is open
 * becomes part of it. No hook can hold a statement back or tell whose it is, and a second connection
 * would not see a `:memory:` database. So this replaces the driver's runner by one for each caller.
 * Code that is called within a transaction still gets that transaction's runner.
 */
export function guardSqlite(dataSource: DataSource): void {
  if (dialectOf(dataSource) !== 'sqlite' || guarded.has(dataSource)) return;
  guarded.add(dataSource);

  const { driver } = dataSource;
  const originalRunner = driver.createQueryRunner.bind(driver);
  // TypeORM makes a new runner when it connects again.
  const factories = new WeakMap<QueryRunner, () => QueryRunner>();
  driver.createQueryRunner = (mode) => {
    const original = originalRunner(mode);
    const factory = factories.get(original) ?? runnerFactory(dataSource, original);
    factories.set(original, factory);
    return factory();
  };
  // At once, for the sake of a runner that the app holds already.
  driver.createQueryRunner('master');

  const createEntityManager = dataSource.createEntityManager.bind(dataSource);
  dataSource.createEntityManager = (runner) => containTransactions(createEntityManager(runner));
  containTransactions(dataSource.manager);
}
