import { createRequire } from 'node:module';
import type { DynamicModule } from '@nestjs/common';
import { ExitCode, messageOf, runCli } from '@nestwright/kit';
import { printable } from '@nestwright/kit/internal';
import { BrowseCommand } from './browse/browse.command';
import { bundledModules } from './bundled-modules';
import { findBuiltApp, takeAppFlag } from './find-app';
import { GenerateCommand } from './generate.command';
import { loadApp } from './load-app';

/** Commands that work on source files, and must run even when the last build does not boot. */
const SOURCE_COMMANDS = ['generate', 'kit:index'];

const HELP = `With --app <file>, or in the folder of a built Nest app, that app's commands are here too,
and all commands run with its providers and listeners.`;

class NestwrightModule {}

async function main(argv: string[]): Promise<void> {
  if (argv.join() === '--version') {
    const { version } = createRequire(__filename)('../package.json') as { version: string };
    process.stdout.write(`${version}\n`);
    return;
  }
  const { file, rest } = takeAppFlag(argv);
  const appFile = SOURCE_COMMANDS.includes(rest[0] ?? '') ? undefined : (file ?? findBuiltApp('.'));
  const app = appFile ? [await loadApp(appFile)] : [];
  const root: DynamicModule = {
    module: NestwrightModule,
    imports: [...app, ...bundledModules],
    providers: [BrowseCommand, GenerateCommand],
  };
  await runCli(root, { argv: rest, standalone: !appFile, help: HELP });
}

main(process.argv.slice(2)).catch((error: unknown) => {
  process.stderr.write(`${printable(messageOf(error))}\n`, () => process.exit(ExitCode.Failed));
});
