import { existsSync } from 'node:fs';
import { appendFile, mkdir, rm, stat, truncate } from 'node:fs/promises';
import { dirname } from 'node:path';
import { moveIntoPlace } from '@nestwright/kit/internal/files';
import { cannotWrite } from '../../output.errors';
import type { Fault } from '../row.error';

/** The rows that a load leaves out. They are written aside, and put in place at the end. */
export class RejectedFile {
  /** The bytes so far, which a checkpoint records. */
  size = 0;
  private readonly partial: string;

  constructor(readonly path: string) {
    this.partial = `${path}.partial`;
  }

  /** Goes back to this size. It says whether that much was there. */
  async rewind(size: number): Promise<boolean> {
    if (size === 0) await this.discard();
    const found = await stat(this.partial).catch(() => undefined);
    const whole = (found?.size ?? 0) >= size;
    if (found && whole) await truncate(this.partial, size);
    this.size = whole ? size : (found?.size ?? 0);
    return whole;
  }

  async append(faults: readonly Fault[]): Promise<void> {
    const lines = faults.map(({ line, column, reason, row }) => ({ line, column, reason, row }));
    const text = lines.map((line) => `${JSON.stringify(line)}\n`).join('');
    try {
      await mkdir(dirname(this.path), { recursive: true });
      await appendFile(this.partial, text);
    } catch (cause) {
      throw cannotWrite(this.path, cause);
    }
    this.size += Buffer.byteLength(text);
  }

  async publish(): Promise<void> {
    if (existsSync(this.partial)) await moveIntoPlace(this.partial, this.path);
  }

  async discard(): Promise<void> {
    if (existsSync(this.partial)) await rm(this.partial);
  }
}
