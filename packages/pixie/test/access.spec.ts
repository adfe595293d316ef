import { join } from 'node:path';
import { PixieImporter, PixieModule } from '@nestwright/pixie';
import { adapters, bootHttpApp, tempDir } from '#testing';

const config = (people: string, relation = 'people') => `source: .
tables:
  people: { file: ${people}, key: id, label: name }
  tasks: { file: tasks.csv, key: id, indexes: [owner], relations: { owner: ${relation} } }`;

describe.each(adapters)('a refused pixie, on %s', (adapter) => {
  let app, url;
  beforeAll(async () => {
    const dir = tempDir({
      'root/staff.csv': 'id,name\na,Open Ada\n',
      'root/paid.csv': 'id,name\na,Hidden Ada\nb,Hidden Bob\n',
      'root/tasks.csv': 'id,owner\nt1,a\nt2,b\n',
      'work.yaml': config('staff.csv'),
      'payroll.yaml': config('paid.csv'),
      'crossing.yaml': config('staff.csv', 'payroll.people'),
    });
    const module = PixieModule.forRoot({
      dataRoot: join(dir, 'root'),
      configDir: dir,
      authorize: (_request, _action, { name }) => name !== 'payroll',
    });
    ({ app, url } = await bootHttpApp(adapter, { imports: [module] }));
    for (const name of ['work', 'payroll']) await app.get(PixieImporter).import(name);
  });
  const get = (path) => fetch(`${url}/pixie/${path}`);

  it("lends nothing to another's relations, facets, rows or exports", async () => {
    const paths = ['tables/tasks', 'tables/tasks/export.csv', 'api/tasks', 'api/tasks/facets'];
    let all = '';
    for (const path of [...paths, 'tables/tasks/row?key=t1', 'api/tasks/row?key=t2'])
      all += await (await get(`work/${path}`)).text();
    expect(all).toContain('Open Ada');
    expect(all).not.toMatch(/Hidden|payroll/);
  });

  it('cannot be named as a table, in other letters or by a relation', async () => {
    for (const path of ['work/api/payroll.people', 'work/api/..%2Fpayroll', 'PAYROLL/api/people'])
      expect((await get(path)).status).toBe(404);
    await expect(app.get(PixieImporter).import('crossing')).rejects.toThrow('payroll.people');
  });
});
