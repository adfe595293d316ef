import { setImmediate } from 'node:timers/promises';
import type { ObjectLiteral, SelectQueryBuilder } from 'typeorm';
import { announceLoad } from './announce-load';
import { snapshotPages } from './snapshot-pages';
import { spooled } from './spooled';

const PAGE_ROWS = 2000;

/**
 * The records of a view as they were at one moment, in bounded memory. A view has no key by which
 * `entityBatches()` could find its rows again. The query is used up.
 */
export async function* viewRecords(
  query: SelectQueryBuilder<ObjectLiteral>,
): AsyncGenerator<ObjectLiteral, void> {
  const { connection: dataSource, alias } = query;
  const metadata = dataSource.getMetadata(query.expressionMap.mainAlias?.target ?? alias);
  const columns = metadata.columns.filter((column) => column.isSelect && !column.isVirtualProperty);
  query.select([]);
  columns.forEach(({ databaseName }, n) =>
    query.addSelect(`${query.escape(alias)}.${query.escape(databaseName)}`, `c${n}`),
  );

  for await (const page of spooled(snapshotPages(query, { pageRows: PAGE_ROWS }))) {
    await setImmediate();
    const records = page.map((row) => {
      const record = metadata.create(undefined, { fromDeserializer: true }) as ObjectLiteral;
      columns.forEach((column, n) =>
        column.setEntityValue(record, dataSource.driver.prepareHydratedValue(row[`c${n}`], column)),
      );
      return record;
    });
    await announceLoad(dataSource.manager, metadata, records);
    yield* records;
  }
}
