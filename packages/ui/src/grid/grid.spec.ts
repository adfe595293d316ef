import { text } from 'node:stream/consumers';
import { Logger } from '@nestjs/common';
import Database from 'better-sqlite3';
import { Grid } from './grid';
import { SqliteGridSource } from './sql/sqlite-grid.source';

class Source extends SqliteGridSource<object> {
  cell = () => ({ value: null });
  toJson = (row) => row;
}

it("counts each facet under the other columns' filters", async () => {
  const db = new Database(':memory:');
  db.exec("CREATE TABLE t (a, b); INSERT INTO t VALUES ('x', 'p'), ('x', 'p'), ('y', 'q')");
  const table = { select: '*', from: 't', key: 'rowid', expression: ({ name }) => name };
  const columns = ['a', 'b'].map((name) => ({ name, label: name, type: 'string', facet: true }));
  const request = { method: 'GET', url: '/?filter.a=y', headers: {} };
  expect(await new Grid(new Source(db, table, columns), request).facets()).toEqual({
    a: [
      { value: 'x', count: 2 },
      { value: 'y', count: 1 },
    ],
    b: [{ value: 'q', count: 1 }],
  });
  db.close();
});

it.each([
  ['filter.active=1', [1]],
  ['filter.active=No', [2]],
  ['filter.active=$in:true,0', [1, 2]],
  ['filter.at=2024-12-31', [1]],
  ['filter.at=$gte:2024-12-31 09:00:00.5+01:00', [2]],
])('finds the rows of %s', async (query, ids) => {
  const db = new Database(':memory:');
  db.exec(`CREATE TABLE t (id, active, at);
    INSERT INTO t VALUES (1, 1, '2024-12-31T08:00:00.000Z'), (2, 0, '2025-01-01T00:00:00.000Z')`);
  const table = { select: 'id', from: 't', key: 'id', expression: ({ name }) => name };
  const columns = [
    { name: 'active', label: 'Active', type: 'boolean', filter: 'boolean' },
    { name: 'at', label: 'At', type: 'datetime', filter: 'date' },
  ];
  const request = { method: 'GET', url: `/?${query}`, headers: {} };
  const { data } = await new Grid(new Source(db, table, columns), request).list();
  db.close();
  expect(data).toEqual(ids.map((id) => ({ id })));
});

it('logs why an export broke off', async () => {
  const logged = jest.spyOn(Logger.prototype, 'error').mockImplementation();
  const source = {
    columns: [{ name: 'a', label: 'A', type: 'string' }],
    cell: (value) => ({ value }),
    *stream() {
      yield 'x'.repeat(100_000);
      throw new Error('The disk is gone.');
    },
  };
  const file = await new Grid(source as never, { method: 'GET', url: '/', headers: {} }).csv('a');
  await expect(text(file.getStream())).rejects.toThrow('The disk is gone.');
  expect(logged.mock.calls).toEqual([[new Error('The disk is gone.')]]);
  logged.mockRestore();
});
