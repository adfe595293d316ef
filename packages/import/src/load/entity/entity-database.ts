import { ownTransaction, requireDialect } from '@nestwright/kit/internal/database';
import type { DataSource, EntityManager } from 'typeorm';
import type { Database, Session } from '../database/database';
import type { DatabaseKind } from '../load.types';

export type EntitySession = Session & { manager: EntityManager };

export const kindOfDataSource = (dataSource: DataSource): DatabaseKind =>
  requireDialect(dataSource, 'IMPORT_UNSUPPORTED', 'ImportModule');

/** A data source's connections, as a load uses them. */
export function databaseOf(dataSource: DataSource): Database {
  const kind = kindOfDataSource(dataSource);
  return {
    kind,
    transaction: (work) =>
      ownTransaction(dataSource, async (manager) => {
        const session: EntitySession = {
          kind,
          manager,
          native: await manager.queryRunner?.connect(),
          query: (sql, parameters) => manager.query(sql, parameters),
        };
        return work(session);
      }),
  };
}
