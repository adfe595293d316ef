import { stringifyJson } from '../internal/exact-json';
import { printable } from '../internal/printable';
import { startProgress, type Progress } from './progress';
import { escapingStream, isTerminal } from './terminal-stream';
import { formatTable } from './terminal-text';

/** The streams that a command runs on. */
export interface CommandStreams {
  stdin: NodeJS.ReadableStream;
  stdout: NodeJS.WritableStream;
  stderr: NodeJS.WritableStream;
}

/** A command's way to read and print. Control characters in what it prints are shown as escapes. */
export class CommandIo {
  private readonly running: Progress[] = [];
  private escaping?: NodeJS.WritableStream;

  /** @internal */
  constructor(
    private readonly streams: CommandStreams,
    /** Whether `--json` was given. */
    readonly json: boolean,
  ) {}

  /** What is piped into the command. */
  get stdin(): NodeJS.ReadableStream {
    return this.streams.stdin;
  }

  /** Stdout for data: a pipe or a file gets every byte, and a terminal gets escapes. */
  get output(): NodeJS.WritableStream {
    if (!isTerminal(this.stdout)) return this.stdout;
    this.escaping ??= escapingStream(this.stdout);
    return this.escaping;
  }

  /** Stdout itself, for a command's own colours and cursor moves. Write data to `output`. */
  get stdout(): NodeJS.WritableStream {
    return this.streams.stdout;
  }

  /** Prints a line for people. With `--json` it goes to stderr, so that stdout stays JSON. */
  line(text: string = ''): void {
    (this.json ? this.streams.stderr : this.stdout).write(`${printable(text)}\n`);
  }

  /** Prints a line to stderr. */
  warn(text: string): void {
    this.streams.stderr.write(`${printable(text)}\n`);
  }

  /** Prints aligned columns, as `line()` does. */
  table(head: readonly string[], rows: readonly (readonly unknown[])[]): void {
    this.line(formatTable(head, rows));
  }

  /** Prints the result as JSON if `--json` was given, and otherwise calls `print`. */
  result<T>(data: T, print: (data: T) => void): void {
    if (this.json) this.stdout.write(`${printable(stringifyJson(data, 2))}\n`);
    else print(data);
  }

  /** Shows progress on stderr: a bar on a terminal, and a line now and then elsewhere. */
  progress(label: string, total: number = 0): Progress {
    const progress = startProgress(this.streams.stderr, label, total);
    this.running.push(progress);
    return progress;
  }

  /** @internal */
  finishProgress(): void {
    for (const progress of this.running.splice(0)) progress.finish();
  }
}
