import { ConsoleLogger, type LogLevel } from '@nestjs/common';
import { printable } from '../internal/printable';

const forStderr = (message: unknown): unknown =>
  typeof message === 'string' && process.stderr.isTTY ? printable(message) : message;

/** Keeps stdout for a command's result. A message may quote data, so a terminal gets escapes. */
export class StderrLogger extends ConsoleLogger {
  protected override printMessages(
    messages: unknown[],
    context?: string,
    logLevel?: LogLevel,
    _stream?: 'stdout' | 'stderr',
    ...rest: never[]
  ): void {
    // Nest logs a failed boot and then throws the same error, which is reported once, plainly.
    if (context !== 'ExceptionHandler')
      super.printMessages(messages.map(forStderr), context, logLevel, 'stderr', ...rest);
  }

  protected override printStackTrace(stack: string): void {
    super.printStackTrace(forStderr(stack) as string);
  }
}
