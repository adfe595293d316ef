import assert from 'node:assert/strict';
import { existsSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../workspace.mjs';
import { blocksOf } from './follow-page.mjs';
import { workspacePackages } from './packages.mjs';

/** Installs the tarballs with pnpm as Getting started says, and uses the binary and every package. */
export async function checkPnpm(shell) {
  await shell.run('npm install --prefix runtime pnpm@10');
  shell.env.PATH = `${join(shell.cwd, 'runtime/node_modules/.bin')}:${shell.env.PATH}`;
  shell.env.NESTWRIGHT = root;
  await shell.run('mkdir app\ncd app');
  writeFileSync(join(shell.cwd, 'package.json'), '{}');
  writeFileSync(join(shell.cwd, 'data.csv'), 'id,city\n1,Lisbon\n2,Oslo\n');
  await shell.run(blocksOf('getting-started.md').find(({ code }) => /^pnpm /m.test(code)).code);

  const store = readdirSync(join(shell.cwd, 'node_modules/.pnpm'));
  const packages = workspacePackages();
  const ours = store.filter((name) => name.startsWith('@nestwright+'));
  assert.equal(ours.length, packages.length, `Not one copy of each: ${ours}`);
  assert.ok(!existsSync(join(shell.cwd, 'node_modules/.pnpm/node_modules/better-sqlite3')));

  const names = packages.map(({ manifest }) => manifest.name);
  const loads = names.filter((name) => name !== '@nestwright/cli').map((name) => `-r ${name}`);
  await shell.run(`node ${loads.join(' ')} -e ''`);
  const url = await shell.serve('pnpm exec nestwright import:browse data.csv', /http:\S+(?=\s)/);
  assert.match(await (await fetch(url)).text(), /Lisbon/);
}
