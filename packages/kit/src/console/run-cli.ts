import { dirname } from 'node:path';
import {
  Module,
  type DynamicModule,
  type LogLevel,
  type OnModuleInit,
  type Type,
} from '@nestjs/common';
import { ModulesContainer, NestFactory } from '@nestjs/core';
import { NestwrightError } from '../errors/nestwright.error';
import { takeFlag } from '../internal/take-flag';
import { KitModule } from '../kit.module';
import { ExitCode } from './command';
import { CommandIo } from './command-io';
import { CommandRunner, type RunOptions } from './command.runner';
import { loadEnv } from './load-env';
import { reportError } from './report-error';
import { reserveStdout } from './reserve-stdout';
import { StderrLogger } from './stderr.logger';

type AppModule = Type | DynamicModule;

/** What `runCli()` takes besides the app's module. */
export interface CliOptions extends Pick<RunOptions, 'name' | 'help' | 'standalone'> {
  /** Default: the arguments of the process. */
  argv?: readonly string[];
  /** The levels of Nest's log that reach stderr. Default: warnings and errors. */
  logLevels?: LogLevel[];
  /** A file of variables, or `false` for none. `--env-file` wins. Default: what `main.ts` loads. */
  envFile?: string | false;
  /** The folder of the app's `main` file. Default: that of the running script. */
  appDir?: string;
}

const ENV_FLAG = '--env-file';

async function exit(code: number, stdout: NodeJS.WritableStream): Promise<never> {
  const flush = (stream: NodeJS.WritableStream): Promise<unknown> =>
    new Promise((done) => stream.write('', done));
  await Promise.all([flush(stdout), flush(process.stderr)]);
  // The app's timers and sockets would keep the process alive.
  process.exit(code);
}

// Nest cannot create a context without running its hooks, so help and `skipInit` commands run
// inside the very first one.
function cliModule(app: AppModule, beforeHooks: (runner: CommandRunner) => Promise<void>): Type {
  @Module({ imports: [app, KitModule] })
  class CliModule implements OnModuleInit {
    constructor(
      private readonly runner: CommandRunner,
      modules: ModulesContainer,
    ) {
      for (const module of modules.values()) {
        if (module.metatype === CliModule) module.distance = Infinity;
      }
    }

    onModuleInit(): Promise<void> {
      return beforeHooks(this.runner);
    }
  }
  return CliModule;
}

function loadVariables(flag: string | undefined, { envFile, appDir }: CliOptions): void {
  if (flag === '') {
    const message = `${ENV_FLAG} needs a file, as in ${ENV_FLAG} .env.production.`;
    throw new NestwrightError('KIT_ENV_FILE', message);
  }
  const file = flag ?? envFile;
  if (file !== false) loadEnv(appDir ?? dirname(process.argv[1] ?? '.'), file);
}

function isLoader(app: unknown): app is () => Promise<AppModule> {
  return typeof app === 'function' && !app.prototype;
}

/**
 * The whole of an app's `cli.ts`: boots the app without HTTP, runs one command and exits. Give it an
 * arrow function that imports the module, if the app reads variables or prints while it is imported.
 */
export async function runCli(
  app: Type | DynamicModule | (() => Promise<Type | DynamicModule>),
  options: CliOptions = {},
): Promise<never> {
  const { argv = process.argv.slice(2), logLevels = ['warn', 'error', 'fatal'] } = options;
  const stdout = reserveStdout();
  // A reader such as `head` may stop early. The command still finishes what it began.
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') throw error;
  });
  const { value: envFlag, rest } = takeFlag(argv, ENV_FLAG);
  const run = (runner: CommandRunner): Promise<number> =>
    runner.run(envFlag && runner.hasOption(argv, ENV_FLAG) ? argv : rest, { stdout, ...options });

  try {
    loadVariables(envFlag, options);
    const root = cliModule(isLoader(app) ? await app() : app, async (runner) => {
      if (!runner.needsInit(rest)) await exit(await run(runner), stdout);
    });
    const context = await NestFactory.createApplicationContext(root, {
      logger: new StderrLogger({ logLevels, colors: process.stderr.isTTY === true }),
      abortOnError: false,
    });
    const code = await run(context.get(CommandRunner));
    await context.close();
    return await exit(code, stdout);
  } catch (error) {
    const { stdin, stderr } = process;
    reportError(error, new CommandIo({ stdin, stdout, stderr }, argv.includes('--json')));
    return exit(ExitCode.Failed, stdout);
  }
}
