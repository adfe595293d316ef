import assert from 'node:assert/strict';
import { existsSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { workspacePackages } from './packages.mjs';

/** Installs the root package with nothing else, and uses the binary and every entry. */
export async function checkEmptyFolder(shell, { rootTarball }) {
  writeFileSync(join(shell.cwd, 'package.json'), '{}');
  writeFileSync(join(shell.cwd, 'data.csv'), 'id,city\n1,Lisbon\n2,Oslo\n');
  await shell.run(`npm install '${rootTarball}'`);

  assert.ok(!existsSync(join(shell.cwd, 'node_modules/better-sqlite3')), 'SQLite came along');

  const url = await shell.serve('npx nestwright import:browse data.csv', /http:\S+(?=\s)/);
  assert.match(await (await fetch(url)).text(), /Lisbon/);

  await shell.run('npm install better-sqlite3@12');
  await shell.run('npx nestwright import:load data.csv --database sqlite:data.db');
  const query = "require('better-sqlite3')('data.db').prepare('select city from data').all()";
  assert.match(await shell.run(`node -p "${query}"`), /Lisbon[^]*Oslo/);

  const packages = workspacePackages();
  const ids = packages.flatMap(({ entries }) => entries.map(({ id }) => id));
  // A subpath may need an optional peer to load, so those are only resolved.
  const script = ids.map((id) =>
    id.includes('/')
      ? `createRequire(import.meta.url).resolve('nestwright/${id}');`
      : `assert(Object.keys(await import('nestwright/${id}')).length > 2, '${id}');`,
  );
  const header = [
    "import assert from 'node:assert';",
    "import { createRequire } from 'node:module';",
  ];
  writeFileSync(join(shell.cwd, 'entries.mjs'), [...header, ...script].join('\n'));
  await shell.run('node entries.mjs');

  const manifests = readdirSync(shell.cwd, { recursive: true }).filter((path) =>
    /(@nestwright\/[^/]+|@nestjs\/core|\/rxjs|\/reflect-metadata)\/package\.json$/.test(path),
  );
  assert.equal(manifests.length, packages.length + 3, `Not one copy of each: ${manifests}`);
}
