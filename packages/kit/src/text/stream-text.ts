import type { ServerResponse } from 'node:http';
import { Readable } from 'node:stream';
import { setImmediate } from 'node:timers/promises';
import { Logger, StreamableFile } from '@nestjs/common';
import { trackDownload } from './open-downloads';

const textStreams = new WeakSet<object>();

/** Whether `streamText()` made this. */
export const isTextStream = (value: unknown): boolean => textStreams.has(value as object);

/** Only here does a handler's result meet its response. */
function watchResponse(stream: Readable): void {
  const pipe = stream.pipe.bind(stream);
  stream.pipe = (destination, options) => {
    // An abandoned download must let go of its cursor, and `pipe()` does not see to that.
    destination.once('close', () => stream.destroy());
    if ('socket' in destination) trackDownload(destination as unknown as ServerResponse);
    return pipe(destination, options);
  };
}

/**
 * A handler's result that streams text. An error in the first chunk is thrown, and so gets its
 * status. A later one is logged and breaks the connection, so that half a file cannot pass for
 * the whole.
 */
export async function streamText(
  chunks: AsyncGenerator<string>,
  headers: { type: string; disposition?: string },
): Promise<StreamableFile> {
  const first = await chunks.next();
  const rest: AsyncIterator<string> = {
    async next() {
      // A synchronous source and a quick client would never give other requests a turn.
      await setImmediate();
      try {
        return await chunks.next();
      } catch (error) {
        // Once the download has begun, no exception filter sees its failure.
        new Logger('Download').error(error);
        throw error;
      }
    },
    return: () => chunks.return(undefined),
  };
  const stream = Readable.from({ [Symbol.asyncIterator]: () => rest }, { objectMode: false });
  watchResponse(stream);
  if (!first.done) stream.push(first.value);
  const file = new StreamableFile(stream, headers).setErrorHandler((_error, response) => {
    (response as unknown as Readable).destroy();
  });
  textStreams.add(file);
  return file;
}
