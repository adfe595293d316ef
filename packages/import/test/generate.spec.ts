import { readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { TypeOrmModule } from '@nestjs/typeorm';
import { transformSync } from '@swc/core';
import { DataSource } from 'typeorm';
import {
  bootContext,
  createDatabase,
  describeEachDatabase,
  runCommand,
  runNode,
  tempDir,
} from '#testing';
import { EntityImporter, generateEntity, ImportModule, ImportReader } from '../src';

const root = join(__dirname, '../../..');
const oddHeaders = [
  ...[
    'constructor',
    '__proto__',
    'class',
    '2024',
    '',
    'x²',
    '名前',
    '𝒜',
    'a b',
    'ab',
    'ab2',
    'first name',
    'firstName',
  ],
  ...['*/ process.exit() /*', 'it\'s "so"\n\\', 'é'.repeat(70), 'then', '\u202egnp'],
];
const quoted = (cell) => `"${cell.replaceAll('"', '""')}"`;
const files = {
  'odd.csv': `${oddHeaders.map(quoted)}\n${oddHeaders.map((_, n) => `v${n}`)}\n${oddHeaders.map(() => 'w')}`,
  'typed.jsonl': [
    `{"title":"a","id":1,"note":"${'😀'.repeat(256)}","wide":9007199254740991,"big":9007199254740993,"exact":0.12345678901234567891,`,
    '"ratio":0.1,"on":true,"day":"2024-02-29","at":"2024-03-31T02:30:00+02:00","tags":["x"]}\n',
    '{"title":"b","id":2,"on":false}',
  ].join(''),
};
const profileOf = (name) =>
  new ImportReader().profile(join(tempDir(files), name), { header: true });

function classOf({ source, className }) {
  const jsc = {
    target: 'es2022',
    parser: { syntax: 'typescript', decorators: true },
    transform: { legacyDecorator: true, decoratorMetadata: true },
  } as const;
  const { code } = transformSync(source, { jsc, module: { type: 'commonjs' } });
  const exports = {};
  new Function('require', 'exports', code)(require, exports);
  return exports[className];
}

describeEachDatabase('A generated entity', (database) => {
  it('takes its file, passes its own rules and reads back equal', async () => {
    const typed = classOf(
      generateEntity(await profileOf('typed.jsonl'), { name: 'Typed', database }),
    );
    const odd = classOf(generateEntity(await profileOf('odd.csv'), { name: 'Odd', database }));
    const { options } = await createDatabase(database);
    const orm = TypeOrmModule.forRoot({ ...options, entities: [typed, odd], synchronize: true });
    const app = await bootContext({ imports: [orm, ImportModule] });
    const load = async (entity, name) => {
      await app
        .get(EntityImporter)
        .import(entity, join(tempDir(files), name), { validate: true, header: true });
      return app.get(DataSource).getRepository(entity).find();
    };

    expect(await load(typed, 'typed.jsonl')).toMatchObject([
      {
        id: 1,
        note: '😀'.repeat(256),
        wide: 9007199254740991,
        big: '9007199254740993',
        exact: '0.12345678901234567891',
        ratio: 0.1,
        on: true,
        day: '2024-02-29',
        at: new Date('2024-03-31T00:30:00Z'),
        tags: ['x'],
      },
      { id: 2, wide: null, on: false, tags: null },
    ]);
    expect(Object.values((await load(odd, 'odd.csv'))[0])).toEqual([
      1,
      ...oddHeaders.map((_, n) => `v${n}`),
    ]);
  });
});

it('compiles strictly as ESM and CommonJS and passes Prettier, whatever the names', async () => {
  const imports = { field: '@nestwright/field', routeIdentity: '@nestwright/route-identity' };
  const [typed, odd] = [await profileOf('typed.jsonl'), await profileOf('odd.csv')];
  const sources = {
    'a.mts': generateEntity(odd, { name: 'field', imports }).source,
    'b.cts': generateEntity(typed, { name: 'Entity', database: 'mysql', imports }).source,
    'c.mts': generateEntity({ ...typed, primaryKeyCandidates: [] }, { name: 'c', imports }).source,
    'd.cts': generateEntity(typed, {
      name: 'd',
      database: 'postgres',
      pk: ['id', 'Title'],
      imports,
    }).source,
  };
  const compilerOptions = {
    noEmit: true,
    rootDir: '.',
    noUnusedLocals: true,
    typeRoots: [join(root, 'node_modules/@types')],
  };
  const dir = tempDir({
    ...sources,
    'tsconfig.json': JSON.stringify({
      extends: join(root, 'tsconfig.base.json'),
      compilerOptions,
      include: ['*'],
    }),
  });
  symlinkSync(join(root, 'node_modules'), join(dir, 'node_modules'));
  const run = (bin, ...args) => runNode([join(root, 'node_modules', bin), ...args], { cwd: dir });
  expect(await run('typescript/bin/tsc')).toMatchObject({ code: 0, stdout: '' });
  expect(
    await run('prettier/bin/prettier.cjs', '--single-quote', '-l', ...Object.keys(sources)),
  ).toMatchObject({ code: 0, stdout: '' });
});

it('follows the packages of the app, and never overwrites unasked', async () => {
  const app = await bootContext({ imports: [ImportModule] });
  const generate = async (dependencies, ...flags) => {
    const dir = tempDir({ ...files, 'package.json': JSON.stringify({ dependencies }) });
    const args = [
      'code:entity',
      'movie-night',
      '--file',
      join(dir, 'typed.jsonl'),
      '--output',
      join(dir, 'src'),
      ...flags,
    ];
    expect(await runCommand(app, args)).toMatchObject({ code: 0 });
    expect((await runCommand(app, args)).stderr).toContain('--force');
    expect(await runCommand(app, [...args, '--force'])).toMatchObject({ code: 0 });
    return readFileSync(join(dir, 'src/movie-night.entity.ts'), 'utf8');
  };
  const whole = await generate({ nestwright: '*', pg: '*' });
  expect(whole).toContain("import { Field } from 'nestwright/field';");
  expect(whole).toContain("@RouteIdentity({ field: 'id' })\nexport class MovieNight");
  expect(whole).toContain("type: 'jsonb'");
  expect(whole).toContain('/** 2 distinct, 1 to 2 */');

  const part = await generate({ '@nestwright/field': '*' }, '--pk', 'on');
  expect(part).toContain("from '@nestwright/field'");
  expect(part).toContain("@PrimaryColumn({ type: 'boolean' })");
  expect(part).not.toContain('RouteIdentity');
});
