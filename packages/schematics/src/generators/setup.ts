import type { App } from '../project/app';
import { importOnce, rootModule } from '../project/find-module';
import { classEntry } from '../project/host-module';
import { quote } from '../project/names';
import { copyAtBuild } from '../project/nest-config';
import type { Manifest } from '../project/packages';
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

export function setup(app: App): void {
  const { files, packages, manifest } = app;
  const kit = packages.ours('kit');
  const root = rootModule(app);
  const cli = `${root.dir}/cli.ts`;
  const program = quote(manifest.name?.replace(/^@.*\//, '') ?? 'app');

  files.create(
    cli,
    `import { runCli } from '${kit}';
${app.importLine(root.className, cli, root.file)}

${app.esm ? 'await' : 'void'} runCli(${root.className}, { name: ${program} });
`,
  );
  createRootSpec(app, cli, (rootImport, name) => specSource(kit, rootImport, name));

  importOnce(app, classEntry('KitModule', kit, '.forRoot()'));
  copyAtBuild(files);
  files.updateJson<Manifest>('package.json', (changed) => {
    (changed.scripts ??= {}).cli ??= 'nest start --entryFile cli --';
  });
  app.notes.push('`npm run cli` builds the app and lists its commands.');
}
