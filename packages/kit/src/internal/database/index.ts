// Unstable: shared by Nestwright's own packages, and no part of the public API.
export { dialectOf, dialectOfType, requireDialect, type Dialect } from './dialect';
export {
  dataFailureOf,
  driverErrorOf,
  isDeadlock,
  missingTableNames,
  sqliteCodeOf,
  type DataFailure,
} from './driver-errors';
export { primaryManager, replicaManager } from './managers';
export { announceLoad } from './rows/announce-load';
export { withoutQueryLog } from './query-log';
export { entityBatches } from './rows/entity-batches';
export { exactSql, holdsIntegers, textSql } from './rows/exact-sql';
export { snapshotPages } from './rows/snapshot-pages';
export { viewRecords } from './rows/view-records';
export { applyScope, isPlainWhere, whereKeyIn } from './scope';
export { guardSqlite } from './sqlite/guard-sqlite';
export { currentSqliteTransaction, readingCommitted } from './sqlite/level';
export { ownTransaction, retryingDeadlocks } from './transaction';
