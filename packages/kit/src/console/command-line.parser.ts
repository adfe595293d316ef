import { Command, type Option, type ParseOptionsResult } from 'commander';
import { parseBoolean } from '../internal/booleans';

/**
 * Also takes a value after a flag, as in `--force=yes`. Commander's own optional value would
 * swallow the argument in `--force movies.csv`.
 */
export class CommandLineParser extends Command {
  override createCommand(name?: string): CommandLineParser {
    return new CommandLineParser(name);
  }

  override parseOptions(args: string[]): ParseOptionsResult {
    for (const [at, arg] of args.entries()) {
      if (arg === '--') break;
      const [, name = '', text = ''] = /^--([^=]+)=(.*)$/s.exec(arg) ?? [];
      const flag = this.findFlag(name);
      if (!flag || this.takesValue(args[at - 1])) continue;

      const before = super.parseOptions(args.slice(0, at));
      const value =
        parseBoolean(text) ?? this.error(`error: --${name} takes true or false, not '${text}'`);
      this.setOptionValueWithSource(flag.attributeName(), value, 'cli');
      const after = this.parseOptions(args.slice(at + 1));
      return {
        operands: [...before.operands, ...after.operands],
        unknown: [...before.unknown, ...after.unknown],
      };
    }
    return super.parseOptions(args);
  }

  private findFlag(name: string): Option | undefined {
    return this.options.find(
      ({ long, negate, required }) => !required && long === (negate ? `--no-${name}` : `--${name}`),
    );
  }

  private takesValue(arg: string = ''): boolean {
    return this.options.some(
      ({ long, short, required }) => required && [long, short].includes(arg),
    );
  }
}
