import type { App } from '../project/app';
import { addCommandsScript } from '../project/commands-build';
import { importOnce, rootModule } from '../project/find-module';
import { classEntry } from '../project/host-module';
import { quote } from '../project/names';
import { copyAtBuild, nestConfig } from '../project/nest-config';
import { createRootSpec } from '../project/root-spec';

const specSource = (kit: string, rootImport: string, root: string): string => `\
import { PassThrough } from 'node:stream';
import { text } from 'node:stream/consumers';
import { Test, type TestingModule } from '@nestjs/testing';
import { CommandRunner, ExitCode } from '${kit}';
${rootImport}

describe('the command line', () => {
  let app: TestingModule;

  beforeEach(async () => {
    app = await Test.createTestingModule({ imports: [${root}] }).compile();
    await app.init();
  });

  afterEach(() => app.close());

  it("lists the app's commands", async () => {
    const stdout = new PassThrough();

    const code = await app.get(CommandRunner).run(['--help'], { stdout });

    expect(code).toBe(ExitCode.Done);
    expect(await text(stdout.end())).toContain('kit:debug');
  });
});
`;

function createEntry(app: App, cli: string, kit: string): void {
  const { files, manifest } = app;
  const root = rootModule(app);
  const program = quote(manifest.name?.replace(/^@.*\//, '') ?? 'app');

  files.create(
    cli,
    `import { runCli } from '${kit}';
${app.importLine(root.className, cli, root.file)}

${app.esm ? 'await' : 'void'} runCli(${root.className}, { name: ${program} });
`,
  );
  createRootSpec(app, cli, (rootImport, name) => specSource(kit, rootImport, name));
}

export function setup(app: App): void {
  const { files, packages } = app;
  const kit = packages.ours('kit');
  const cli = `${rootModule(app).dir}/cli.ts`;
  // An app that has become a monorepo is set up again, for the build alone.
  const isAgain = nestConfig(files).projects && files.read(cli)?.includes('runCli(');
  if (!isAgain || app.options.force) createEntry(app, cli, kit);

  importOnce(app, classEntry('KitModule', kit, '.forRoot()'));
  copyAtBuild(files, app.sourceRoot);
  const script = addCommandsScript(app);
  app.notes.push(`\`npm run ${script}\` builds the app and lists its commands.`);
}
