import type { DataSource, EntityManager } from 'typeorm';
import { ownTransaction } from '../internal/database';

/**
 * Runs `work` in a transaction. On SQLite, where all requests share one connection, no other write
 * ever enters it, and a call from within a transaction becomes a savepoint.
 */
export function runInTransaction<T>(
  dataSource: DataSource,
  work: (manager: EntityManager) => Promise<T>,
): Promise<T> {
  return ownTransaction(dataSource, work, 'runInTransaction');
}
