import type { DataSource, EntityManager } from 'typeorm';
import { dialectOf, ownTransaction } from '../internal/database';

/**
 * Runs `work` in a transaction. On SQLite, where all requests share one connection, no other write
 * ever enters it, and a call from within a transaction becomes a savepoint.
 */
export function runInTransaction<T>(
  dataSource: DataSource,
  work: (manager: EntityManager) => Promise<T>,
): Promise<T> {
  const checked = async (manager: EntityManager): Promise<T> => {
    const result = await work(manager);
    // After an error that `work` has caught, PostgreSQL would take the commit for a rollback.
    if (dialectOf(dataSource) === 'postgres') await manager.query('SELECT 1');
    return result;
  };
  return ownTransaction(dataSource, checked, 'runInTransaction');
}
