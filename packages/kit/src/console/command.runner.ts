import { Injectable } from '@nestjs/common';
import { ContextIdFactory, ModuleRef, ModulesContainer } from '@nestjs/core';
import { CommanderError } from 'commander';
import { NestwrightError } from '../errors/nestwright.error';
import { printable } from '../internal/printable';
import { appDataSources } from '../typeorm/app-data-sources';
import { bindInput } from './bind-input';
import { ExitCode, type Command } from './command';
import { commandGuardsOf } from './command-guard';
import { CommandIo, type CommandStreams } from './command-io';
import { CommandLineParser } from './command-line.parser';
import { CommandRegistry, type CommandEntry } from './command.registry';
import { reportError } from './report-error';
import { lendingStdout } from './reserve-stdout';

/** How `CommandRunner.run()` runs. The streams default to those of the process. */
export interface RunOptions extends Partial<CommandStreams> {
  /** The program's name in help. Default `nestwright`. */
  name?: string;
  /** Text for the end of the program's help. */
  help?: string;
  /** There is no app behind the modules, so commands marked `needsApp` refuse to run. */
  standalone?: boolean;
}

/** Runs the app's commands, for the command line and for tests. */
@Injectable()
export class CommandRunner {
  /** @internal */
  constructor(
    private readonly commands: CommandRegistry,
    private readonly moduleRef: ModuleRef,
    private readonly app: ModulesContainer,
  ) {}

  /** Runs a command line, such as `['claims:list', '--json']`, and gives its exit code. */
  async run(argv: readonly string[], options: RunOptions = {}): Promise<number> {
    const streams: CommandStreams = {
      // Touching `process.stdin` opens it.
      get stdin() {
        return options.stdin ?? process.stdin;
      },
      stdout: options.stdout ?? process.stdout,
      stderr: options.stderr ?? process.stderr,
    };
    const program = new CommandLineParser(options.name ?? 'nestwright')
      .exitOverride()
      .showHelpAfterError('Add --help to see the usage.')
      .configureOutput({
        writeOut: (text) => streams.stdout.write(text),
        writeErr: (text) => streams.stderr.write(printable(text)),
      });

    if (options.help) program.addHelpText('after', `\n${options.help}`);

    let exitCode: number = ExitCode.Done;
    for (const entry of this.commands.all().values()) {
      const parser = program.command(entry.name).description(entry.description);
      const readInput = entry.input ? bindInput(parser, entry.input) : () => ({});
      if (entry.help) parser.addHelpText('after', `\n${entry.help}`);
      parser.option('--json', 'Print the result as JSON').action(async () => {
        const io = new CommandIo(streams, parser.getOptionValue('json') === true);
        exitCode = await this.execute(entry, readInput, io, options);
      });
    }

    try {
      await program.parseAsync(argv.length > 0 ? argv : ['--help'], { from: 'user' });
    } catch (error) {
      if (!(error instanceof CommanderError)) throw error;
      return error.exitCode;
    }
    return exitCode;
  }

  /** @internal Whether this command line needs the app's lifecycle hooks to have run. */
  needsInit([name = '', ...rest]: readonly string[]): boolean {
    const entry = this.commands.all().get(name);
    return (
      entry !== undefined && !entry.skipInit && rest.join() !== '--help' && rest.join() !== '-h'
    );
  }

  /** @internal Whether the command of this command line has that option itself. */
  hasOption([name = '']: readonly string[], flag: string): boolean {
    const input = this.commands.all().get(name)?.input;
    const parser = new CommandLineParser(name);
    if (input) bindInput(parser, input);
    return parser.options.some(({ long }) => long === flag);
  }

  private async execute(
    { name, token, type, needsApp }: CommandEntry,
    readInput: () => object,
    io: CommandIo,
    { standalone }: RunOptions,
  ): Promise<number> {
    try {
      if (needsApp && standalone) {
        throw new NestwrightError(
          'KIT_APP_NEEDED',
          `${name} needs an app. Run it in a built Nest app, or add --app dist/app.module.js.`,
        );
      }
      for (const guard of commandGuardsOf(type)) {
        await this.moduleRef.get(guard, { strict: false }).checkCommand(type);
      }
      const input = readInput();
      const command = await this.moduleRef.resolve<Command>(token, ContextIdFactory.create(), {
        strict: false,
      });
      const run = (): ReturnType<Command['run']> => command.run(input, io);
      // A command that takes no `io` has no other way to print its result.
      const printsItself = command.run.length < 2;
      const code = printsItself ? lendingStdout(appDataSources(this.app).values(), run) : run();
      return (await code) ?? ExitCode.Done;
    } catch (error) {
      io.finishProgress();
      reportError(error, io);
      return ExitCode.Failed;
    } finally {
      io.finishProgress();
    }
  }
}
