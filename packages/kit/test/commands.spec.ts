import { Injectable, Scope } from '@nestjs/common';
import { Argument, AsCommand, KitModule, NestwrightError, Option } from '@nestwright/kit';
import { bootContext, runCommand } from '#testing';
import { ClaimsModule } from './fixtures/claims/claims.module';
import { ListCommand } from './fixtures/claims/commands/list.command';

const claims = async (...argv: string[]) =>
  runCommand(await bootContext({ imports: [ClaimsModule] }), argv);

async function appWith(run, input?) {
  @AsCommand({ name: 'try', description: 'Try it', input })
  class TryCommand {
    run = run;
  }
  return bootContext({ imports: [KitModule], providers: [TryCommand] });
}

describe('a command', () => {
  it('runs with injection and prints for people', async () => {
    expect(await claims('claims:list', 'open')).toEqual({
      code: 0,
      stdout: 'Title          Amount\nHail <damage>  120\nFlood          900\n',
      stderr: '',
    });
  });

  it('prints JSON on request and gives its exit code', async () => {
    const { code, stdout } = await claims('claims:list', 'closed', '-l', '1', '--json');
    expect([code, JSON.parse(stdout)]).toEqual([
      2,
      [{ id: 'a/1', title: 'Hail <damage>', amount: 120 }],
    ]);
  });

  it('has help', async () => {
    expect((await claims()).stdout).toMatch(/claims:list \[options\] <status> +List the claims/);
    const { code, stdout } = await claims('claims:list', '--help');
    expect(code).toBe(0);
    expect(stdout).toMatch(/-l, --limit <value> +How many \(default: 10\)/);
    expect(stdout).toContain('one of: open, closed');
  });

  it.each([
    [['claims:lst'], 'Did you mean claims:list?'],
    [['claims:list'], "missing required argument 'status'"],
    [['claims:list', 'ajar'], 'Choose from: open, closed'],
    [['claims:list', 'open', 'extra'], 'too many arguments'],
    [['claims:list', 'open', '--limit', '1.5'], 'must be a whole number'],
    [['claims:list', 'open', '--limit', ''], 'must be a whole number'],
    [['claims:list', 'open', '--limit', '51'], '--limit must not be greater than 50 (got 51)'],
    [['claims:list', 'open', '--nope'], "unknown option '--nope'"],
  ])('refuses %j', async (argv, message) => {
    expect(await claims(...argv)).toEqual({
      code: 1,
      stdout: '',
      stderr: expect.stringContaining(message),
    });
  });

  it('gets lists, numbers and flags in their types', async () => {
    class Base {
      @Option({ description: '' })
      ratio?: number;
    }
    class Input extends Base {
      @Argument({ description: '' })
      files: string[] = ['default'];
      @Option({ description: '', separator: ',' })
      tags: string[] = ['none'];
      @Option({ description: '' })
      dryRun = false;
      @Option({ description: '' })
      colour: boolean = true;
      @Option({ description: '', negatable: true })
      header?: boolean;
    }
    const app = await appWith((input, io) => io.result(input), Input);
    const parse = async (line: string) =>
      JSON.parse((await runCommand(app, `try --json${line}`.split(' '))).stdout);

    expect(
      await parse(' a b --tags x,y --tags z --ratio -0.5 --dry-run --no-colour --no-header'),
    ).toEqual({
      files: ['a', 'b'],
      tags: ['x', 'y', 'z'],
      ratio: -0.5,
      dryRun: true,
      colour: false,
      header: false,
    });
    expect(await parse('')).toEqual({
      files: ['default'],
      tags: ['none'],
      dryRun: false,
      colour: true,
    });
    expect(await parse(' --header')).toMatchObject({ header: true });
  });

  describe('with booleans', () => {
    class Input {
      @Argument({ description: 'An answer' }) answer: boolean = false;
      @Option({ description: 'A flag' }) force: boolean = false;
      @Option({ description: 'A flag that is on' }) colour: boolean = true;
      @Option({ description: 'Any text' }) note: string = '';
    }
    const run = async (line: string) =>
      runCommand(
        await appWith((input, io) => io.result(input), Input),
        `try --json ${line}`.split(' '),
      );

    it.each([
      ['yes', { answer: true }],
      ['--force=yes 1', { force: true, answer: true }],
      ['--force no', { force: true, answer: false }],
      ['--force --force=0 --colour=OFF', { force: false, colour: false }],
      ['--force=no --force --no-colour --colour=on', { force: true, colour: true }],
      ['--note --force=yes', { force: false, note: '--force=yes' }],
    ])('reads %s', async (line, expected) => {
      expect(JSON.parse((await run(line)).stdout)).toMatchObject(expected);
    });

    it.each([
      ['--force=maybe', "--force takes true or false, not 'maybe'"],
      ['-- --force=yes', 'It must be true or false'],
      ['--nope --force=yes', "unknown option '--nope'"],
    ])('refuses %s', async (line, message) => {
      expect(await run(line)).toMatchObject({ code: 1, stderr: expect.stringContaining(message) });
    });
  });

  it('stops the boot if the type of an option is unknown', async () => {
    class Input {
      @Option({ description: '' })
      when?: Date;
    }
    await expect(appWith(() => {}, Input)).rejects.toThrow(
      /TryCommand: Input.when has a type that cannot be inferred/,
    );
  });

  it('fails with code 1, giving a stack only for an unexpected error', async () => {
    const expected = await appWith(() => Promise.reject(new NestwrightError('NOPE', 'Do this.')));
    const { code, stdout, stderr } = await runCommand(expected, ['try', '--json']);
    expect([code, stderr]).toEqual([1, 'NOPE: Do this.\n']);
    expect(JSON.parse(stdout)).toEqual({ error: { code: 'NOPE', message: 'NOPE: Do this.' } });

    const unexpected = await appWith(() => Promise.reject(new TypeError('bug')));
    expect((await runCommand(unexpected, ['try'])).stderr).toMatch(/TypeError: bug\n +at /);
  });

  it('cannot be made to send escape sequences', async () => {
    const app = await appWith((_input, io) =>
      io.result('\x1b[2J\x9b', (text) => io.table(['A'], [[`${text}\n`]])),
    );
    expect((await runCommand(app, ['try'])).stdout).toBe('A\n\\u001b[2J\\u009b\\n\n');
    expect((await runCommand(app, ['try', '--json'])).stdout).toBe('"\\u001b[2J\\u009b"\n');
  });

  it('sends progress and remarks to stderr when stdout is JSON', async () => {
    const app = await appWith((_input, io) => {
      io.line('Starting');
      io.progress('Rows', 2000).update(2000);
      io.result({ rows: 2000n });
    });
    const { stdout, stderr } = await runCommand(app, ['try', '--json']);
    expect(JSON.parse(stdout)).toEqual({ rows: '2000' });
    expect(stderr).toMatch(/^Starting\nRows 100% 2,000\/2,000/);
  });

  it('may be request-scoped', async () => {
    @AsCommand({ name: 'count', description: '' })
    @Injectable({ scope: Scope.REQUEST })
    class CountCommand {
      runs = 0;
      run(_input, io) {
        io.line(String(++this.runs));
      }
    }
    const app = await bootContext({ imports: [KitModule], providers: [CountCommand] });
    await runCommand(app, ['count']);
    expect((await runCommand(app, ['count'])).stdout).toBe('1\n');
  });
});

describe('excludeCommands', () => {
  const excluding = (command, providers = []) =>
    bootContext({
      imports: [ClaimsModule, KitModule.forRoot({ excludeCommands: [command] })],
      providers,
    });

  it('takes a command away by name', async () => {
    const { code, stderr } = await runCommand(await excluding('claims:list'), [
      'claims:list',
      'open',
    ]);
    expect([code, stderr]).toEqual([1, expect.stringContaining("unknown command 'claims:list'")]);
  });

  it("takes one away by class, so that the app's own can have the name", async () => {
    @AsCommand({ name: 'claims:list', description: '' })
    class OwnCommand {
      run(_input, io) {
        io.line('own');
      }
    }
    expect(
      (await runCommand(await excluding(ListCommand, [OwnCommand]), ['claims:list'])).stdout,
    ).toBe('own\n');
  });

  it('refuses a name that matches nothing', async () => {
    await expect(excluding('claims:lst')).rejects.toThrow(/KIT_COMMAND_UNKNOWN.*claims:lst/);
  });
});
