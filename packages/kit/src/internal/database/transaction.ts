import type { DataSource, EntityManager } from 'typeorm';
import { dialectOf } from './dialect';
import { isDeadlock } from './driver-errors';
import { primaryManager } from './managers';
import { startingAs } from './sqlite/level';

const ATTEMPTS = 5;

/**
 * Runs a write of Nestwright's in a transaction. On SQLite it has the connection to itself, so no
 * one else writes into it or reads from it, and within a transaction of its caller it is a
 * savepoint. On other databases it commits on its own.
 */
export function ownTransaction<T>(
  dataSource: DataSource,
  work: (manager: EntityManager) => Promise<T>,
  starter: 'nestwright' | 'runInTransaction' = 'nestwright',
): Promise<T> {
  const manager = primaryManager(dataSource);
  const dialect = dialectOf(dataSource);
  if (dialect === 'sqlite') return startingAs(starter, () => manager.transaction(work));
  return manager.transaction(async (inside) => {
    const result = await work(inside);
    // After an error that a hook has caught, PostgreSQL would take the commit for a rollback.
    if (dialect === 'postgres') await inside.query('SELECT 1');
    return result;
  });
}

/** Runs a transaction again if the database has ended it to break a deadlock. */
export async function retryingDeadlocks<T>(transaction: () => Promise<T>): Promise<T> {
  for (let attempt = 1; ; attempt++) {
    try {
      return await transaction();
    } catch (error) {
      if (attempt === ATTEMPTS || !isDeadlock(error)) throw error;
    }
  }
}
