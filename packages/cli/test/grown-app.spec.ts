import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { nestwrightBin, runNode, tempDir } from '#testing';

/** A built app that logs its queries, prints as it goes, and loads `.env` in its main file. */
function builtApp(files: Record<string, string> = {}) {
  const cwd = tempDir({
    '.env': 'NOTE="from .env"\n',
    'other.env': 'NOTE=other\n',
    'dist/main.js': `require('dotenv/config'); throw new Error('main has run');`,
    'dist/cli.js': `require('@nestwright/kit').runCli(async () => require('./app.module').AppModule);`,
    'dist/app.module.js': `
      const { Readable } = require('node:stream');
      const { pipeline } = require('node:stream/promises');
      const { Inject, Module } = require('@nestjs/common');
      const { TypeOrmModule } = require('@nestjs/typeorm');
      const { AsCommand } = require('@nestwright/kit');
      const { DataSource, EntitySchema } = require('typeorm');
      console.log('imported');
      const text = process.env.NOTE ?? 'unset';
      const Note = new EntitySchema({ name: 'Note', columns: { text: { type: 'text', primary: true } } });
      class AppModule {
        constructor(db) { this.db = db; }
        async onModuleInit() { process.stdout.write('booted\\n'); await this.db.manager.insert(Note, { text }); }
        onModuleDestroy() { console.log('closed'); }
      }
      class Piping {
        async run(_input, io) {
          console.info('piping');
          await pipeline(Readable.from([text]), io.stdout);
          io.line('!');
        }
      }
      class Printing {
        constructor(db) { this.db = db; }
        async run() { console.log((await this.db.manager.find(Note))[0].text); }
      }
      for (const type of [AppModule, Printing]) Inject(DataSource)(type, undefined, 0);
      AsCommand({ name: 'pipe', description: 'Pipe' })(Piping);
      AsCommand({ name: 'print', description: 'Print' })(Printing);
      const source = { type: 'better-sqlite3', database: ':memory:', entities: [Note], synchronize: true, logging: true };
      Module({ imports: [TypeOrmModule.forRoot(source)], providers: [Piping, Printing] })(AppModule);
      exports.AppModule = AppModule;`,
    ...files,
  });
  symlinkSync(join(__dirname, '../../../node_modules'), join(cwd, 'node_modules'));
  return cwd;
}

const run = (args: string[], files?: Record<string, string>, env = {}) =>
  runNode([nestwrightBin, ...args], { cwd: builtApp(files), env });

it("keeps the query log and the app's own output out of an export and of --json", async () => {
  const exported = await run(['import:export', 'Note', '--format', 'jsonl']);
  expect(exported.stdout).toBe('{"text":"from .env"}\n');
  expect(exported.stderr).toMatch(/imported[^]*booted[^]*SELECT[^]*closed/);

  const { stdout } = await run(['import:export', 'Note', '--output', 'notes.csv', '--json']);
  expect(JSON.parse(stdout)).toBeInstanceOf(Object);
});

it('lets a command that takes no io print its result, without the query log', async () => {
  expect((await run(['print'], {}, { NOTE: 'set before' })).stdout).toBe('set before\n');
});

it("gives the app's own cli.js its variables, and a stdout that a pipe does not end", async () => {
  const { stdout, code } = await runNode(['dist/cli.js', 'pipe'], { cwd: builtApp() });
  expect([stdout, code]).toEqual(['from .env!\n', 0]);
});

it.each([
  ['other', ['--env-file', 'other.env'], {}],
  ['other', [], { 'package.json': '{ "nestwright": { "envFile": "other.env" } }' }],
  ['unset', [], { 'dist/main.js': '// It loads no variables.' }],
])('finds the value %s with %j and %j', async (value, args, files) => {
  expect((await run(['print', ...args], files)).stdout).toBe(`${value}\n`);
});

it('names a file of variables that is missing', async () => {
  const manifest = '{ "nestwright": { "envFile": "gone.env" } }';
  const { code, stderr } = await run(['print'], { 'package.json': manifest });
  expect([code, stderr]).toEqual([1, expect.stringMatching(/KIT_ENV_FILE.*gone\.env/)]);
});
