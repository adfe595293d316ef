import { NestwrightError } from '@nestwright/kit';
import pluralize from 'pluralize';
import type { App } from '../project/app';
import { hostOf, requireModule } from '../project/find-module';
import { classEntry } from '../project/host-module';
import { namesOf } from '../project/names';
import { publicColumns } from '../source/public-columns';
import { lineage, readEntity, type EntitySource } from '../source/read-entity';
import { isSameName } from '../source/tables';
import { addBlankEntity } from './entity';
import { itemController, listController, type Resource } from './resource.sources';
import { resourceSpec } from './resource.spec-source';

/** The entity that the user means: by its class, with `Entity` or without, by its table, else a new one. */
function entityFor(app: App, name: string, folder: string): EntitySource {
  const given = namesOf(name);
  const singular = namesOf(pluralize.singular(given.kebab));
  const find = (): EntitySource | undefined => {
    const tables = app.tables(folder);
    const names = [given.pascal, singular.pascal];
    const [table] = [
      ...[...names, ...names.map((one) => `${one}Entity`)].flatMap((wanted) =>
        tables.filter(({ owner }) => isSameName(owner, wanted)),
      ),
      ...tables.filter((one) => isSameName(pluralize.singular(one.name), singular.pascal)),
    ];
    const found = table && readEntity(app.files, table.file, table.owner);
    if (found || !table) return found;
    throw new NestwrightError(
      'GENERATE_APP_INVALID',
      `${table.owner} in ${table.file} is an EntitySchema, and a resource needs a class.`,
    );
  };
  if (!find()) addBlankEntity(app, folder, singular);

  const entity = find();
  if (entity?.identity) return entity;
  throw new NestwrightError(
    'GENERATE_APP_INVALID',
    `${entity?.className} has no place in a URL yet. Add @RouteIdentity({ field: 'id' }) to the ` +
      `class in ${entity?.file}, with a unique property of your choice, and generate again.`,
  );
}

export function resource(app: App): void {
  const { name, folder } = app.target('movie');
  const host = hostOf(app, folder);
  const entity = entityFor(app, name, folder);
  // `UserEntity` is at /users, unless it was asked for by that name.
  const suffix = /entit(y|ies)$/i.test(name) ? undefined : 'entity';
  const segment = ({ className }: EntitySource): string =>
    pluralize(namesOf(className, suffix).kebab);
  const names = namesOf(entity.className, suffix);
  const parents = lineage(app.files, entity).slice(0, -1);
  const place = (ending: string): string =>
    host.place(folder, 'controllers', `${names.kebab}${ending}.ts`);
  const model: Resource = {
    app,
    entity,
    names,
    columns: [
      ...new Set([...publicColumns(app.files, entity), entity.identity?.field ?? []].flat()),
    ],
    plural: namesOf(segment(entity)),
    listFile: place('-list.controller'),
    itemFile: place('-item.controller'),
    itemPath: [...parents, entity].map((one) => `${segment(one)}/:${one.identity?.key}`).join('/'),
  };

  app.files.create(model.listFile, listController(model));
  app.files.create(model.itemFile, itemController(model));
  app.createSpec(place('.controllers'), () => resourceSpec(model));
  requireModule(app, host, 'FieldModule', 'field');
  requireModule(app, host, 'RouteIdentityModule', 'route-identity');
  requireModule(app, host, 'AdminModule', 'admin');
  host.register('controllers', classEntry(`${names.pascal}ListController`, model.listFile));
  host.register('controllers', classEntry(`${names.pascal}ItemController`, model.itemFile));
  if (!entity.base && !entity.properties.some(({ decorators }) => decorators.has('Field')))
    app.notes.push(
      `The list gives the properties of ${entity.className} that you mark with @Field().`,
    );
  app.notes.push('Anyone can read the new routes. Add a guard if the rows are not public.');
}
