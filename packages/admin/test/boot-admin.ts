import { TypeOrmModule } from '@nestjs/typeorm';
import { AdminModule } from '@nestwright/admin';
import { DataSource } from 'typeorm';
import { bootHttpApp, browserlessClient, createDatabase } from '#testing';

/** An admin that is open to all, on a new database. */
export async function bootAdmin(
  entities,
  {
    kind = 'sqlite',
    adapter = 'express',
    admin = {},
    controllers = [],
    database = undefined,
    more = [],
  } = {},
) {
  const { options } = database ?? (await createDatabase(kind as 'sqlite'));
  const imports = [
    TypeOrmModule.forRoot({ ...options, entities, synchronize: true, retryAttempts: 0 }),
    AdminModule.forRoot({ authorize: () => true, ...admin }),
    ...more,
  ];
  const { app, url } = await bootHttpApp(adapter as 'express', { imports, controllers });
  const json = async (path: string) => (await fetch(url + path)).json();
  return { app, url, json, manager: app.get(DataSource).manager, client: browserlessClient(url) };
}

/** The first error that a form shows at a field. */
export const errorAt = (html: string, field: string) =>
  new RegExp(`id="field-${field}-errors"><p>(.*?)</p>`).exec(html)?.[1];
