import type { DataSource } from 'typeorm';

type Write = NodeJS.WriteStream['write'];

const LOGGER_METHODS = [
  'logQuery',
  'logQueryError',
  'logQuerySlow',
  'logSchemaBuild',
  'logMigration',
  'log',
] as const;

let isReserved = false;

/** `pipe()` leaves only `process.stdout` itself open, so this must not end when it is told to. */
function resultStream(stdout: NodeJS.WriteStream, write: Write): NodeJS.WriteStream {
  const end = (...args: unknown[]): NodeJS.WriteStream => {
    const text = args.find((arg) => typeof arg === 'string' || arg instanceof Uint8Array);
    const done = args.find((arg) => typeof arg === 'function') as (() => void) | undefined;
    write(text ?? '', () => {
      stdout.emit('finish');
      stdout.emit('close');
      done?.();
    });
    return stream;
  };
  const own: Record<PropertyKey, unknown> = { write, end };
  const stream = new Proxy(stdout, {
    get: (target, key): unknown => (Object.hasOwn(own, key) ? own[key] : Reflect.get(target, key)),
  });
  return stream;
}

/**
 * Sends to stderr whatever the process prints from now on, such as a query log or a `console.log()`.
 * Gives the stream that still reaches stdout.
 */
export function reserveStdout(): NodeJS.WriteStream {
  const { stdout, stderr } = process;
  const write = stdout.write.bind(stdout);
  isReserved = true;
  stdout.write = (...args: unknown[]): boolean => {
    if (!isReserved) return write(...(args as Parameters<Write>));
    stderr.write(...(args as Parameters<Write>));
    // Whoever waited for this stream to drain would wait for good.
    return true;
  };
  return resultStream(stdout, write);
}

function keepLogOffStdout({ logger }: DataSource): void {
  for (const method of LOGGER_METHODS) {
    const log = logger[method].bind(logger) as (...args: unknown[]) => unknown;
    logger[method] = (...args: unknown[]): unknown => {
      const wasReserved = isReserved;
      isReserved = true;
      try {
        return log(...args);
      } finally {
        isReserved = wasReserved;
      }
    };
  }
}

/** Lets `work` print to stdout in any way. The log of these data sources still goes to stderr. */
export async function lendingStdout<T>(
  dataSources: Iterable<DataSource>,
  work: () => T | Promise<T>,
): Promise<T> {
  if (!isReserved) return work();
  for (const dataSource of dataSources) keepLogOffStdout(dataSource);
  isReserved = false;
  try {
    return await work();
  } finally {
    isReserved = true;
  }
}
