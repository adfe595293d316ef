// Installs the tarballs of `npm run pack`, and the root package, outside the checkout and uses them.
import { mkdirSync, mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { checkMonorepo, checkWatchMode } from './packaging/app-builds.mjs';
import { checkEmptyFolder } from './packaging/empty-folder.mjs';
import { checkGrownApp } from './packaging/grown-app.mjs';
import { checkNestAdd } from './packaging/nest-add.mjs';
import { readJson } from './packaging/packages.mjs';
import { checkPnpm } from './packaging/pnpm-install.mjs';
import { Shell } from './packaging/shell.mjs';
import { checkStockApp } from './packaging/stock-app.mjs';
import { npm, root } from './workspace.mjs';

const temp = realpathSync(mkdtempSync(join(tmpdir(), 'nestwright-apps-')));
const rootTarball = join(temp, `nestwright-${readJson(join(root, 'package.json')).version}.tgz`);

const CHECKS = {
  nest11: (shell) => checkStockApp(shell, { nest: 11 }),
  nest12: (shell) => checkStockApp(shell, { nest: 12 }),
  'nest11-root': (shell) => checkStockApp(shell, { nest: 11, rootTarball }),
  'nest12-root': (shell) => checkStockApp(shell, { nest: 12, rootTarball }),
  'nest12-node24': (shell) => checkStockApp(shell, { nest: 12, node: 24 }),
  // Jest can require Nest 12 only from Node 24.9.
  'nest12-cjs': (shell) => checkStockApp(shell, { nest: 12, node: 24, cjs: true }),
  grown11: (shell) => checkGrownApp(shell, { nest: 11 }),
  grown12: (shell) => checkGrownApp(shell, { nest: 12 }),
  watch11: (shell) => checkWatchMode(shell, { nest: 11 }),
  watch12: (shell) => checkWatchMode(shell, { nest: 12 }),
  monorepo11: (shell) => checkMonorepo(shell, { nest: 11 }),
  monorepo12: (shell) => checkMonorepo(shell, { nest: 12 }),
  pnpm: checkPnpm,
  'nest-add': checkNestAdd,
  empty: (shell) => checkEmptyFolder(shell, { rootTarball }),
};
const asked = process.argv.slice(2);
const queue =
  asked.length > 0 ? asked : ['nest11-root', 'nest12-node24', 'grown11', 'grown12', 'empty'];
const unknown = queue.find((name) => !(name in CHECKS));
if (unknown)
  throw new Error(`There is no check "${unknown}". Use ${Object.keys(CHECKS).join(', ')}.`);

async function check(name) {
  const started = Date.now();
  mkdirSync(join(temp, name));
  const shell = new Shell(join(temp, name));
  try {
    await CHECKS[name](shell);
    console.log(`ok   ${name} (${Math.round((Date.now() - started) / 1000)} s)`);
  } catch (error) {
    console.log(`FAIL ${name}, which is kept in ${shell.cwd}\n${error.message}`);
    process.exitCode = 1;
  } finally {
    await shell.close();
  }
}

async function work() {
  while (queue.length > 0) await check(queue.shift());
}

if (queue.some((name) => /root|empty/.test(name))) {
  npm(['pack', `--pack-destination=${temp}`, '--loglevel=warn']);
}
await Promise.all([work(), work()]);
if (!process.exitCode) rmSync(temp, { recursive: true });
