// Follows the guide for existing apps in grown-app/, an app with habits of its own, on PostgreSQL.
import assert from 'node:assert/strict';
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { servers } from '../services/servers.mjs';
import { freePort, startServer } from '../services/start-server.mjs';
import { root } from '../workspace.mjs';
import { blocksOf, follow } from './follow-page.mjs';
import { visitGrownApp } from './grown-app-visit.mjs';
import { assertVersions } from './stock-app.mjs';

const SOURCE = join(root, 'tools', 'packaging', 'grown-app');
const GUIDE = 'guides/existing-app.md';
const BUDGET = { lines: 25, files: 2, columns: 100 };
const TYPEORM = 'node -r dotenv/config node_modules/typeorm/cli.js -d dist/database/data-source.js';

async function createApp(shell, { nest, adapt, databaseUrl }) {
  const flags = nest === 11 ? '' : '--type esm --no-observe --skip-skills';
  await shell.run(`npx @nestjs/cli@${nest} new members -p npm --skip-install ${flags}\ncd members`);
  rmSync(join(shell.cwd, 'src'), { recursive: true });
  for (const file of readdirSync(SOURCE, { recursive: true }).filter((one) =>
    one.endsWith('.ts'),
  )) {
    mkdirSync(dirname(join(shell.cwd, file)), { recursive: true });
    writeFileSync(join(shell.cwd, file), adapt(readFileSync(join(SOURCE, file), 'utf8')));
  }
  writeFileSync(join(shell.cwd, '.env'), `DATABASE_URL=${databaseUrl}\nJWT_SECRET=for-tests\n`);
  const nests = ['jwt', 'passport', 'swagger', 'typeorm'].map((name) => `@nestjs/${name}@${nest}`);
  await shell.run(`
    npm install ${nests.join(' ')} typeorm@${nest === 11 ? '0.3' : '1'} pg dotenv bcryptjs \
      passport passport-jwt @types/passport-jwt class-transformer class-validator
    npm run build
    ${TYPEORM} migration:run
    git init -q
    printf 'node_modules\\ndist\\n*.tsbuildinfo\\npackage*.json\\n' > .gitignore
    git add -A`);
}

/** Git says what following the guide has changed. What `npm install` wrote does not count. */
async function assertBudget(shell) {
  const diff = await shell.run('git add -N .\ngit diff -U0 --no-color --no-ext-diff');
  const files = diff.match(/(?<=^\+\+\+ ).*/gm);
  const lines = diff.match(/(?<=^\+)(?!\+\+ ).*\S.*/gm);
  assert.ok(lines.length <= BUDGET.lines, `The guide adds ${lines.length} lines:\n${diff}`);
  assert.ok(files.length <= BUDGET.files, `The guide changes ${files.join(', ')}.`);
  assert.doesNotMatch(files.join(), /entity/);
  assert.deepEqual(
    lines.filter((line) => line.length > BUDGET.columns),
    [],
  );
}

/** With the app's own CLI, undoes every migration, ours too, and applies them again. */
async function assertMigrations(shell) {
  const applied = async () =>
    (await shell.run(`${TYPEORM} migration:show`)).match(/\[X\].*/g) ?? [];
  const all = await applied();
  assert.ok(all.length > 2, `The CLI knows only ${all.join(', ')}.`);
  await shell.run(`${TYPEORM} migration:revert\n`.repeat(all.length));
  assert.deepEqual(await applied(), []);
  await shell.run(`${TYPEORM} migration:run`);
  assert.match(await shell.run(`${TYPEORM} schema:log`), /schema is up to date/);
}

export async function checkGrownApp(shell, { nest }) {
  const postgres = await startServer(servers.TEST_POSTGRES_URL);
  try {
    Object.assign(shell.env, { NESTWRIGHT: root, PORT: await freePort() });
    const adapt = (code) => (nest === 11 ? code.replaceAll(".js';", "';") : code);
    await createApp(shell, { nest, adapt, databaseUrl: postgres.url });

    const counted = blocksOf(GUIDE, 'Keep the settings in the database');
    await follow(shell, counted, adapt);
    await assertBudget(shell);
    await visitGrownApp(`http://127.0.0.1:${shell.env.PORT}`);
    // The app logs each query, and none of that may reach a command's result.
    const motto = await shell.run('npx nestwright settings:get site.motto 2>/dev/null');
    assert.equal(motto, 'Members first\n');
    await shell.close();

    await follow(shell, blocksOf(GUIDE).slice(counted.length), adapt);
    await assertMigrations(shell);
    await shell.run('npm test\nnpm run test:e2e');
    assertVersions(shell, nest);
  } finally {
    await shell.close();
    await postgres.stop();
  }
}
