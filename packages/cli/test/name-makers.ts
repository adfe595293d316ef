import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Controller, Get } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { AdminModule } from '@nestwright/admin';
import { parseDimensionsColumn } from '@nestwright/dimensions';
import { DimensionColumn } from '@nestwright/dimensions/typeorm';
import { EntityMeta, Field, FieldModule, MeiliIndex } from '@nestwright/field';
import { MeilisearchIndexer } from '@nestwright/field/meilisearch';
import * as imports from '@nestwright/import';
import * as kit from '@nestwright/kit';
import { PixieModule, StorageBox } from '@nestwright/pixie';
import { RouteIdentity, routeParams } from '@nestwright/route-identity';
import { generate } from '@nestwright/schematics';
import * as settings from '@nestwright/settings';
import { getMetadataArgsStorage, ManyToOne, PrimaryColumn, Entity } from 'typeorm';
import { bootContext, bootHttpApp, runCommand, startMeilisearch, tempDir } from '#testing';

function named<T extends object>(name: string, type: T, ...decorators): T {
  Object.defineProperty(type, 'name', { value: name });
  for (const decorate of decorators) decorate(type);
  return type;
}

function entity(name: string, key = 'id', ...decorators) {
  const type = class {};
  PrimaryColumn({ type: 'integer' })(type.prototype, key);
  Field()(type.prototype, key);
  return named(name, type, Entity(), ...decorators);
}

const database = (...entities) =>
  TypeOrmModule.forRoot({
    type: 'better-sqlite3',
    database: ':memory:',
    entities,
    synchronize: true,
  });

async function importing<T>(service: new (...args: never[]) => T, ...others) {
  const app = await bootContext({ imports: [imports.ImportModule.forRoot(), ...others] });
  return app.get(service);
}

async function convert(header: string) {
  const outputDir = tempDir({ 'in.csv': `id,${header}\n1,2\n` });
  const converter = await importing(imports.ImportConverter);
  return (await converter.convert(join(outputDir, 'in.csv'), { outputDir })).profile;
}

async function savedSection(options: object, save: (manager) => Promise<unknown>) {
  const file = join(tempDir(), 'settings.json');
  const app = await bootContext({
    imports: [settings.SettingsModule.forRoot({ ...options, file })],
  });
  await save(app.get(settings.SettingsManager));
  return JSON.parse(readFileSync(file, 'utf8')).sections[0];
}

function settingsClass(name: string, metadata = {}) {
  const type = class {
    size = 1;
  };
  settings.SettingsParameter({ type: 'integer' })(type.prototype, 'size');
  return named(name, type, settings.Settings(metadata));
}

const generated = async (name: string) => {
  const dependencies = { '@nestwright/kit': '*' };
  const cwd = tempDir({
    'package.json': JSON.stringify({ dependencies }),
    'src/app.module.ts': '@Module({})\nexport class AppModule {}\n',
  });
  const options = { cwd, name, dryRun: true, spec: false, skipImport: true, flat: true };
  return (await generate('command', options)).changes[0];
};

/** Each way in which a package makes a lasting name of an identifier, through its public API. */
export const NAME_MAKERS: Record<string, (name: string) => unknown> = {
  'kit: words': (name) => kit.wordsOf(name).join(' '),
  'kit: label': kit.labelOf,
  async 'kit: route prefix'(name) {
    @Controller()
    class PagesController {
      @Get()
      @kit.RouteName('page')
      page() {}
    }
    const dir = tempDir({ 'some.module.js': '' });
    const metadata = kit.Kit({ dir, controllers: [PagesController] });
    const module = named(`${name}Module`, class extends kit.AbstractKitModule {}, metadata);
    const app = await bootContext({ imports: [module.forRoot()] });
    return app.get(kit.RouteRegistry).find('page').paths[0];
  },
  async 'kit: flag'(name) {
    class Input {}
    kit.Option({ description: 'it', type: 'string' })(Input.prototype, name);
    @kit.AsCommand({ name: 'try', description: '', input: Input })
    class TryCommand {
      run() {}
    }
    const app = await bootContext({ imports: [kit.KitModule], providers: [TryCommand] });
    return /--\S+(?= <value>)/.exec((await runCommand(app, ['try', '--help'])).stdout)[0];
  },
  async 'field: template global'(name) {
    const type = entity(name, 'id', EntityMeta());
    const addGlobal = jest.spyOn(kit.TemplateRenderer.prototype, 'addGlobal');
    await bootContext({ imports: [database(type), FieldModule.forRoot()] });
    const [global] = addGlobal.mock.calls.find(([, value]) => Object(value).name === name);
    addGlobal.mockRestore();
    return global;
  },
  async 'field: search index'(name) {
    const type = entity(name, 'id', MeiliIndex());
    const app = await bootContext({
      imports: [database(type), FieldModule.forRoot()],
      providers: [MeilisearchIndexer],
    });
    const { host, apiKey } = await startMeilisearch();
    return (await app.get(MeilisearchIndexer).push(type, { host, apiKey })).uid;
  },
  'route-identity: parameter'(name) {
    const type = named(
      name,
      class {
        id = 1;
      },
      RouteIdentity({ field: 'id' }),
    );
    return Object.keys(routeParams(new type()))[0];
  },
  async 'admin: URL'(name) {
    const admin = AdminModule.forRoot({ authorize: () => true });
    const { url } = await bootHttpApp('express', {
      imports: [database(entity(name, 'id', EntityMeta())), admin],
    });
    const html = await (await fetch(`${url}/admin`)).text();
    return decodeURI(/href="(\/admin\/[^"]+)"/.exec(html)[1]);
  },
  async 'settings: name of a class'(name) {
    const type = settingsClass(`${name}Settings`);
    const save = (manager) => manager.update(type, { size: 2 });
    return (await savedSection({ settings: [type] }, save)).settings;
  },
  async 'settings: scope of an owner'(name) {
    const owner = named(
      name,
      class {
        id = 1;
      },
      settings.SettingsOwner(),
    );
    const save = async (manager) => (await manager.for(new owner())).set('page.size', 2);
    return (await savedSection({ settings: [settingsClass('PageSettings')] }, save)).scope;
  },
  'dimensions: column'(name) {
    DimensionColumn()(class {}.prototype, name);
    return getMetadataArgsStorage().columns.at(-1).options.name;
  },
  'dimensions: key of a row'(prefix) {
    const row = { size: '1 x 2 cm' };
    parseDimensionsColumn('size', { prefix })({ row });
    return Object.keys(row)[1];
  },
  'import: key of a header': async (name) => (await convert(name)).fields[1].name,
  async 'import: class and file of an entity'(name) {
    const { className, fileName } = imports.generateEntity(await convert('title'), { name });
    return `${className} ${fileName}`;
  },
  async 'import: table'(name) {
    const dir = tempDir({ [`${name}.csv`]: 'id\n1\n' });
    const loader = await importing(imports.TableLoader);
    const options = { database: `sqlite:${join(dir, 'data.db')}`, outputDir: dir };
    return (await loader.load(join(dir, `${name}.csv`), options)).table;
  },
  async 'import: exported foreign key'(name) {
    const [parent, child] = [entity('Parent', name), entity('Child')];
    ManyToOne(() => parent)(child.prototype, 'parent');
    const exporter = await importing(imports.EntityExporter, database(parent, child));
    return (await exporter.export(child, join(tempDir(), 'out.csv'))).fields[1];
  },
  async 'pixie: table'(name) {
    const dir = tempDir({ [`p/${name}.csv`]: 'id,n\n1,2\n' });
    const app = await bootContext({
      imports: [PixieModule.forRoot({ dataRoot: dir, configDir: dir })],
    });
    const { stdout } = await runCommand(app, ['pixie:init', 'p', '--json']);
    return JSON.parse(stdout).tables[0].name;
  },
  'pixie: slug key'(name) {
    const box = new StorageBox(join(tempDir(), 'p.pixie.db'), { t: { key: 'id', slugKeys: true } });
    box.set({ id: name });
    const [key] = box.table().where().keys();
    box.close();
    return key;
  },
  async 'schematics: class and file'(name) {
    const { path, content } = await generated(name);
    return `${/export class (\w+)/.exec(content)[1]} ${path}`;
  },
};
