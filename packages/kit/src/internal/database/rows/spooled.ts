import { randomBytes } from 'node:crypto';
import { open, unlink } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { deserialize, serialize } from 'node:v8';

/** Takes all items at once, into a temporary file, and then hands them out at the reader's pace. */
export async function* spooled<T>(items: AsyncIterable<T>): AsyncGenerator<T> {
  const path = join(tmpdir(), `nestwright-${randomBytes(8).toString('hex')}`);
  const file = await open(path, 'ax+', 0o600);
  try {
    // With no name, it cannot be left behind.
    await unlink(path);
    const lengths: number[] = [];
    for await (const item of items) {
      const bytes = serialize(item);
      await file.appendFile(bytes);
      lengths.push(bytes.length);
    }
    let position = 0;
    for (const length of lengths) {
      const { buffer } = await file.read(Buffer.alloc(length), 0, length, position);
      position += length;
      yield deserialize(buffer) as T;
    }
  } finally {
    await file.close();
  }
}
