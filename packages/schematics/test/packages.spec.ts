import { PEERS, SCOPED, stockApp } from './stock-app';

const installed = (name: string, version: string) => ({
  [`node_modules/${name}/package.json`]: JSON.stringify({ name, version }),
});

it('lists a package that the new code imports, if the app has it only through another', async () => {
  const app = stockApp({
    packages: ['@nestjs/event-emitter', '@nestwright/schematics'],
    files: installed('@nestwright/import', '0.3.1'),
  });

  const { notes } = await app.run('import-listener', 'movies');

  expect(Object.entries(JSON.parse(app.read('package.json')).dependencies)).toEqual([
    ['@nestjs/event-emitter', '*'],
    ['@nestwright/import', '0.3.1'],
    ['@nestwright/schematics', '*'],
  ]);
  expect(notes).toEqual([expect.stringContaining('now lists @nestwright/import')]);
});

it.each([
  ['11.1.0', /npm install @nestjs\/typeorm@11 better-sqlite3 typeorm@0\.3$/],
  ['12.0.0', /npm install @nestjs\/typeorm better-sqlite3 typeorm$/],
])('names the versions to install that fit Nest %s', async (version, command) => {
  const app = stockApp({
    packages: [...SCOPED, 'class-validator'],
    files: installed('@nestjs/core', version),
  });

  await expect(app.run('entity', 'movie')).rejects.toThrow(command);
});

it('names the version of the installed kit for a package of ours', async () => {
  const app = stockApp({ packages: PEERS, files: installed('@nestwright/kit', '0.3.1') });

  await expect(app.run('settings', 'mail')).rejects.toThrow(
    /install @nestwright\/settings@0\.3\.1$/,
  );
});

it.each([
  [[], 'After npm install @nestwright/cli and a build, load'],
  [['@nestwright/cli'], 'After a build, load'],
])('says how to load the rows in an app with %j', async (more, note) => {
  const app = stockApp({ packages: [...SCOPED, ...PEERS, ...more], files: { 'a.csv': 'id\n1\n' } });

  const { notes } = await app.run('entity-from-file', 'movie', { file: 'a.csv' });

  expect(notes.at(-1)).toContain(note);
});
