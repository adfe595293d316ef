import assert from 'node:assert/strict';
import { join } from 'node:path';
import { freePort } from '../services/start-server.mjs';
import { root } from '../workspace.mjs';
import { blocksOf, follow } from './follow-page.mjs';
import { readJson } from './packages.mjs';

async function useNode(shell, version) {
  await shell.run(`npm install --prefix runtime --no-ignore-scripts node@${version}`);
  shell.env.PATH = `${join(shell.cwd, 'runtime/node_modules/node/bin')}:${shell.env.PATH}`;
  assert.match(await shell.run('node --version'), new RegExp(`^v${version}\\.`));
}

const versionOf = (shell, name) =>
  readJson(join(shell.cwd, 'node_modules', name, 'package.json')).version;

export function assertVersions(shell, nest) {
  assert.match(versionOf(shell, '@nestjs/core'), nest === 11 ? /^11\./ : /^12\./);
  assert.match(versionOf(shell, 'typeorm'), nest === 11 ? /^0\.3\./ : /^1\./);
}

/** Makes a new Nest app, follows the manual in it, and runs the app's own build, tests and lint. */
export async function checkStockApp(shell, { nest, node, cjs, rootTarball }) {
  if (node) await useNode(shell, node);
  Object.assign(shell.env, { NESTWRIGHT: root, PORT: await freePort() });

  const adapt = (code) => {
    let text = code
      .replace(new RegExp(`^.* # Nest (?!${nest})\\d+.*\n`, 'gm'), '')
      .replaceAll('localhost:3000', `127.0.0.1:${shell.env.PORT}`);
    if (cjs) text = text.replace('--type esm', '--type cjs').replace(/^.*kit:index.*\n/m, '');
    if (cjs || nest === 11) text = text.replaceAll(".js';", "';");
    if (!rootTarball) return text;
    return text
      .replace('"$NESTWRIGHT"/dist/packages/*.tgz', `'${rootTarball}'`)
      .replaceAll('@nestwright/schematics', 'nestwright');
  };
  const page = blocksOf('getting-started.md', 'Other ways to install');
  await follow(shell, page.slice(0, -1), adapt);
  await shell.close();
  await follow(shell, [...blocksOf('generators.md', 'Where files go'), ...page.slice(-1)], adapt);
  await shell.run('npm run lint');

  assertVersions(shell, nest);
  if (node) assert.match(versionOf(shell, 'better-sqlite3'), /^13\./);
}
