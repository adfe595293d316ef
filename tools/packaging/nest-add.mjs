import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readJson } from './packages.mjs';
import { startScopeRegistry } from './scope-registry.mjs';

const GENERATED = [
  'kit-module catalog',
  'ux-module dashboard',
  'command catalog:report',
  'entity catalog/studio',
  'entity-from-file catalog/movie movies.csv',
  'resource catalog/movie',
  'settings catalog/mail',
  'import-listener catalog/movies',
  'pixie-workflow catalog/movies',
  'admin',
];

/** Runs a generator, and if it asks for packages, installs just those and runs it again. */
async function generate(shell, args) {
  const script = `npx nest g -c @nestwright/schematics ${args}`;
  await shell.run(script).catch(async (error) => {
    const [, install] =
      /GENERATE_PACKAGE_MISSING: .*: (npm install [\w@/. -]+)/.exec(error.message) ?? [];
    if (!install) throw error;
    await shell.run(`${install}\n${script}`);
  });
}

/** Starts from `nest add` alone, as a user of published packages would, and runs every generator. */
export async function checkNestAdd(shell) {
  const registry = await startScopeRegistry();
  try {
    await shell.run(
      'npx @nestjs/cli@12 new shop -p npm --skip-install --no-observe --skip-skills\ncd shop',
    );
    writeFileSync(join(shell.cwd, '.npmrc'), `@nestwright:registry=${registry.url}\n`);
    writeFileSync(join(shell.cwd, 'movies.csv'), 'Code,Title\nalien,Alien\nheat,Heat\n');
    await shell.run('npm install\nnpx nest add @nestwright/schematics');
    assert.match(await shell.run('npm run cli'), /kit:debug/);
    await shell.run('npm install @nestwright/cli');
    for (const args of GENERATED) await generate(shell, args);
    await shell.run('npm run build\nnpm run lint\nnpm test\nnpm run test:e2e');
    await shell.run('npx nestwright import:entities Movie movies.csv');

    const { dependencies } = readJson(join(shell.cwd, 'package.json'));
    const imported = await shell.run("grep -rhoE '@nestwright/[a-z-]+' src | sort -u");
    for (const name of imported.trim().split('\n'))
      assert.ok(name in dependencies, `${name} is not listed.`);
  } finally {
    registry.close();
  }
}
