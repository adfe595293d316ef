// The ways in which the Nest CLI builds an app, other than once with tsc.
import assert from 'node:assert/strict';
import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { freePort } from '../services/start-server.mjs';
import { root } from '../workspace.mjs';
import { blocksOf } from './follow-page.mjs';

const GENERATE = 'npx nestwright generate';
const REBUILD_TIMEOUT_MS = 120_000;

/** Runs the first block of Getting started. */
async function newApp(shell, nest) {
  shell.env.NESTWRIGHT = root;
  const [{ code }] = blocksOf('getting-started.md');
  await shell.run(code.replace(new RegExp(`^.* # Nest (?!${nest})\\d+.*\n`, 'gm'), ''));
}

/** Waits until a page has the text, through any restarts of the server. */
async function expectPage(shell, path, text) {
  const deadline = Date.now() + REBUILD_TIMEOUT_MS;
  for (;;) {
    const page = await fetch(`http://127.0.0.1:${shell.env.PORT}${path}`).then(
      (response) => response.text(),
      (error) => error.message,
    );
    if (page.includes(text)) return page;
    assert.ok(Date.now() < deadline, `${path} lacks "${text}":\n${page}`);
    await sleep(250);
  }
}

/** The page is asked for once only, so neither a rebuild nor a cache may stand in the way. */
async function expectLiveTemplate(shell, moduleDir, path) {
  appendFileSync(join(shell.cwd, moduleDir, 'templates/index.njk'), '<p>Edited</p>');
  const response = await fetch(`http://127.0.0.1:${shell.env.PORT}${path}`);
  assert.match(await response.text(), /Edited/);
}

/** Edits a template and generates modules under `start:dev`. */
export async function useWatchMode(shell) {
  shell.env.PORT = await freePort();
  await shell.serve('npm run start:dev', /successfully started/);
  await shell.run(`${GENERATE} ux-module news`);
  await expectPage(shell, '/news', '<h1>News</h1>');
  await expectLiveTemplate(shell, 'src/news', '/news');

  await shell.run(`${GENERATE} kit-module catalog`);
  await expectPage(shell, '/catalog', 'Catalog');
  await shell.run(`${GENERATE} entity catalog/movie`);
  await shell.run(`${GENERATE} resource catalog/movie`);
  await expectPage(shell, '/catalog/movies', '"totalItems":0');
  await shell.close();
}

/** Adds a module to the root module, and leaves all tables to migrations. */
function addImport(shell, name, from) {
  const file = join(shell.cwd, 'apps/shop/src/app.module.ts');
  const source = readFileSync(file, 'utf8')
    .replace('imports: [', `imports: [${name}, `)
    .replace(/synchronize: .*/, 'synchronize: false,');
  const specifier = source.includes(".js';") ? from : from.replace(/\.js$/, '');
  writeFileSync(file, `import { ${name} } from '${specifier}';\n${source}`);
}

/** Generates in a monorepo, runs its commands, and deploys its build without source or tools. */
export async function useMonorepo(shell) {
  shell.env.PORT = await freePort();
  await shell.run(`${GENERATE} setup`);
  await shell.run(`${GENERATE} ux-module dashboard`);
  await shell.run(`${GENERATE} entity dashboard/tile`);
  await shell.run(`${GENERATE} ux-module news --project shared`);
  addImport(shell, 'KeyValueModule', '@nestwright/key-value');
  addImport(shell, 'SharedModule', '../../../libs/shared/src/shared.module.js');

  await shell.serve('npm run start:dev', /successfully started/);
  await expectPage(shell, '/dashboard', '<h1>Dashboard</h1>');
  await expectLiveTemplate(shell, 'apps/shop/src/dashboard', '/dashboard');
  await shell.close();

  await shell.run('npm run build');
  const main = () => shell.run('ls -l --full-time dist/apps/shop/main.js');
  const built = await main();
  assert.match(await shell.run('npm run cli -- kit:debug'), /DashboardModule/);
  assert.equal(await main(), built);

  await shell.run('rm -rf apps libs var nest-cli.json && npm prune --omit=dev');
  assert.match(await shell.run('node dist/apps/shop/cli.js kit:migrate'), /KeyValue/);
  await shell.serve('node dist/apps/shop/main.js', /successfully started/);
  const page = await expectPage(shell, '/dashboard', '<h1>Dashboard</h1>');
  await expectPage(shell, /href="([^"]+\.css[^"]*)"/.exec(page)[1], 'color-scheme');
  await expectPage(shell, '/news', '<h1>News</h1>');
}

export async function checkWatchMode(shell, { nest }) {
  await newApp(shell, nest);
  await useWatchMode(shell);
}

export async function checkMonorepo(shell, { nest }) {
  await newApp(shell, nest);
  await shell.run('npx nest generate app other');
  await shell.run(
    nest === 11
      ? // Nest CLI 11 takes the prefix only from a terminal.
        'npx --no -- schematics @nestjs/schematics:library --name=shared --prefix=@app'
      : 'npx nest generate library shared </dev/null',
  );
  await shell.run('npm install');
  await useMonorepo(shell);
}
