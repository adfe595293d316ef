import { rootModule, stockApp } from './stock-app';

const project = (root: string, type = 'application') => ({
  type,
  root,
  entryFile: 'main',
  sourceRoot: `${root}/src`,
  compilerOptions: { tsConfigPath: `${root}/tsconfig.app.json` },
});

/** As `nest generate app` and `nest generate library` leave an app. */
function monorepo(files = {}) {
  const config = {
    sourceRoot: 'apps/shop/src',
    compilerOptions: { webpack: true, deleteOutDir: true },
    projects: {
      shop: project('apps/shop'),
      api: project('apps/api'),
      shared: project('libs/shared', 'library'),
    },
  };
  const app = stockApp({
    files: {
      'nest-cli.json': JSON.stringify(config),
      'apps/shop/src/app.module.ts': rootModule(),
      'apps/api/src/app.module.ts': rootModule(),
      'libs/shared/src/shared.module.ts': rootModule(),
      ...files,
    },
  });
  return { ...app, json: (path: string) => JSON.parse(app.read(path)) };
}

describe('a bundled monorepo', () => {
  it("builds each app's commands beside its main file, and keeps that", async () => {
    const app = monorepo();
    await app.run('setup');
    await app.run('setup', undefined, { project: 'api' });

    expect(app.json('nest-cli.json').projects['shop-cli']).toEqual({
      ...project('apps/shop'),
      entryFile: 'cli',
      compilerOptions: { tsConfigPath: 'apps/shop/tsconfig.app.json', deleteOutDir: false },
    });
    expect(app.json('package.json').scripts).toMatchObject({
      cli: 'nest start shop-cli --',
      'cli:api': 'nest start api-cli --',
      postbuild: 'nest build shop-cli && nest build api-cli',
    });
  });

  it('mends the script of an app that was set up before, and keeps its cli.ts', async () => {
    const cli = "void runCli(AppModule, { name: 'mine' });\n";
    const scripts = { cli: 'nest start --entryFile cli --', postbuild: 'echo built' };
    const app = monorepo({
      'apps/shop/src/cli.ts': cli,
      'package.json': JSON.stringify({ scripts, dependencies: { '@nestwright/kit': '*' } }),
    });
    await app.run('setup');

    expect(app.read('apps/shop/src/cli.ts')).toBe(cli);
    expect(app.json('package.json').scripts).toEqual({
      cli: 'nest start shop-cli --',
      postbuild: 'echo built && nest build shop-cli',
    });
    expect((await app.run('setup')).changes).toEqual([]);
  });

  it("tells a module where its source is, and copies a library's pages too", async () => {
    const app = monorepo();
    await app.run('ux-module', 'news', { project: 'shared' });

    expect(app.read('libs/shared/src/news/news.module.ts')).toContain(
      "bundledFrom: 'libs/shared/src/news'",
    );
    expect(app.json('nest-cli.json').compilerOptions.assets).toContain(
      '../../../libs/shared/src/**/templates/**/*',
    );
  });
});
