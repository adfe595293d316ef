import { exampleKey, exampleRow, objectSource, standsAloneInSqlite } from '../source/example-row';
import type { Resource } from './resource.sources';

const ownImports = ({ app, entity, names, listFile, itemFile }: Resource): string =>
  [
    app.importLine(entity.className, listFile, entity.file),
    app.importLine(`${names.pascal}ItemController`, listFile, itemFile),
    app.importLine(`${names.pascal}ListController`, listFile, listFile),
  ].join('\n');

function overHttp(resource: Resource, key: string): string {
  const { app, entity, names, plural } = resource;
  const { className, identity } = entity;
  return `\
import type { INestApplication } from '@nestjs/common';
import { Test } from '@nestjs/testing';
import { TypeOrmModule } from '@nestjs/typeorm';
import { AdminModule } from '${app.packages.ours('admin')}';
import { DataSource } from 'typeorm';
${ownImports(resource)}

describe('the ${plural.label.toLowerCase()} routes', () => {
  const row = ${objectSource(exampleRow(entity))};
  let app: INestApplication;

  beforeEach(async () => {
    const module = await Test.createTestingModule({
      imports: [
        TypeOrmModule.forRoot({
          type: 'better-sqlite3',
          database: ':memory:',
          entities: [${className}],
          synchronize: true,
        }),
        AdminModule,
      ],
      controllers: [${names.pascal}ListController, ${names.pascal}ItemController],
    }).compile();
    await module.get(DataSource).getRepository(${className}).save({ ...row });
    app = module.createNestApplication();
    await app.listen(0, '127.0.0.1');
  });

  afterEach(() => app.close());

  const get = async (path: string) => fetch((await app.getUrl()) + path);

  it('lists the rows', async () => {
    const response = await get('/${plural.kebab}');

    expect(await response.json()).toMatchObject({ meta: { totalItems: 1 } });
  });

  it('finds a row by its ${identity?.field}', async () => {
    const response = await get('/${plural.kebab}/${key}');

    expect(await response.json()).toMatchObject({ ${identity?.field}: row.${identity?.field} });
  });

  it('answers 404 for any other ${identity?.field}', async () => {
    const response = await get('/${plural.kebab}/unknown');

    expect(response.status).toBe(404);
  });
});
`;
}

function withoutDatabase(resource: Resource): string {
  const { app, entity, names, plural } = resource;
  const { className } = entity;
  return `\
import type { EntityLister } from '${app.packages.ours('admin')}';
import type { UiRequest } from '${app.packages.ours('ui')}';
${ownImports(resource)}

describe('the ${plural.label.toLowerCase()} controllers', () => {
  it('lists the entity as the request asks', async () => {
    const request = { url: '/${plural.kebab}?page=2' } as UiRequest;
    const lister = { list: (...args: unknown[]) => Promise.resolve(args) };
    const controller = new ${names.pascal}ListController(lister as unknown as EntityLister);

    expect(await controller.list(request)).toEqual([${className}, request]);
  });

  it('shows only the public columns of the row that the URL names', () => {
    const row = Object.assign(new ${className}(), { addedSecret: 'hidden' });

    const shown = new ${names.pascal}ItemController().show(row);

    expect(shown).toHaveProperty('${entity.identity?.field}');
    expect(shown).not.toHaveProperty('addedSecret');
  });
});
`;
}

/** Calls the routes on a real database wherever a row can be made up from the entity's source. */
export function resourceSpec(resource: Resource): string {
  const { app, entity } = resource;
  const key = exampleKey(entity);
  const runs = key && standsAloneInSqlite(entity) && app.packages.has('better-sqlite3');
  return runs ? overHttp(resource, key) : withoutDatabase(resource);
}
