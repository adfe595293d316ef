import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import type { DynamicModule } from '@nestjs/common';
import { ExitCode, messageOf, runCli } from '@nestwright/kit';
import { printable } from '@nestwright/kit/internal';
import { BrowseCommand } from './browse/browse.command';
import { bundledModules } from './bundled-modules';
import { configurationIn, findBuiltApp, takeAppFlag } from './find-app';
import { GenerateCommand } from './generate.command';
import { loadApp } from './load-app';

/** Commands that work on source files, and must run even when the last build does not boot. */
const SOURCE_COMMANDS = ['generate', 'kit:index'];

const HELP = `With --app <file>, or in the folder of a built Nest app, that app's commands are here too,
and all commands run with its providers and listeners. They get the variables that its main.ts
loads, or those of --env-file <file>.`;

class NestwrightModule {}

async function main(argv: string[]): Promise<void> {
  if (argv.join() === '--version') {
    const { version } = createRequire(__filename)('../package.json') as { version: string };
    process.stdout.write(`${version}\n`);
    return;
  }
  const { file, rest } = takeAppFlag(argv);
  const appFile = SOURCE_COMMANDS.includes(rest[0] ?? '') ? undefined : (file ?? findBuiltApp('.'));
  const root = async (): Promise<DynamicModule> => ({
    module: NestwrightModule,
    imports: [...(appFile ? [await loadApp(appFile)] : []), ...bundledModules],
    providers: [BrowseCommand, GenerateCommand],
  });
  const variables = appFile
    ? { envFile: configurationIn('.').envFile, appDir: dirname(appFile) }
    : { envFile: false as const };
  await runCli(root, { argv: rest, standalone: !appFile, help: HELP, ...variables });
}

main(process.argv.slice(2)).catch((error: unknown) => {
  process.stderr.write(`${printable(messageOf(error))}\n`, () => process.exit(ExitCode.Failed));
});
