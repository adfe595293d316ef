import { Readable } from 'node:stream';
import { messageOf, NestwrightError } from '@nestwright/kit';
import { replaceFile, type FileContent } from '@nestwright/kit/internal/files';

/** Replaces a file in one step, and names it in the system's errors. */
export async function writeWhole(path: string, content: FileContent): Promise<void> {
  try {
    await replaceFile(path, content);
  } catch (cause) {
    // The failure may have come before anything read the stream.
    if (content instanceof Readable) content.destroy();
    if (!(cause as NodeJS.ErrnoException).syscall) throw cause;
    throw new NestwrightError(
      'PIXIE_WRITE_FAILED',
      `${path} cannot be written: ${messageOf(cause)}`,
      { cause },
    );
  }
}
