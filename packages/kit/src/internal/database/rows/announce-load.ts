import type { EntityManager, EntityMetadata, ObjectLiteral } from 'typeorm';

/** Runs the `afterLoad` hooks of records that were read without them, and of their relations. */
export async function announceLoad(
  manager: EntityManager,
  metadata: EntityMetadata,
  records: ObjectLiteral[],
): Promise<void> {
  const runner = manager.queryRunner ?? manager.connection.createQueryRunner();
  try {
    await runner.broadcaster.broadcast('Load', metadata, records);
  } finally {
    if (!manager.queryRunner) await runner.release();
  }
}
