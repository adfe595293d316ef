import type { BigIntStats } from 'node:fs';
import { copyFile, link, mkdir, rm, stat, writeFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { NestwrightError } from '@nestwright/kit';
import { followLinks, moveIntoPlace } from '@nestwright/kit/internal/files';
import { cannotWrite } from '../output.errors';
import type { ImportProfile } from '../profile/profile.types';
import { makeScratchDir, removeScratchDir } from '../read/scratch-dir';
import type { ConvertResult } from './convert.types';
import type { OutputPaths } from './row.output';

type Part = 'jsonl' | 'rejected.jsonl' | 'profile.json';

const statOrNothing = (path: string): Promise<BigIntStats | undefined> =>
  stat(path, { bigint: true }).catch(() => undefined);

/** A dataset's files. They are written aside, and replace the earlier ones only at the end. */
export class StagedOutput {
  private staging = '';
  private readonly parts: Part[];

  constructor(
    private readonly dir: string,
    private readonly dataset: string,
    profileOnly: boolean = false,
  ) {
    this.parts = profileOnly
      ? ['rejected.jsonl', 'profile.json']
      : ['jsonl', 'rejected.jsonl', 'profile.json'];
  }

  /** The dataset's files and the folder in which they are staged. */
  ownPaths(): string[] {
    return [this.staging, ...this.parts.map((part) => this.pathOf(part))];
  }

  /**
   * Lets `write` fill the files, and moves them into place. If that or `confirm` fails, the earlier
   * files are as they were.
   */
  async produce(
    inputPath: string,
    write: (paths: OutputPaths) => Promise<ImportProfile>,
    confirm?: (result: ConvertResult<string | undefined>) => Promise<unknown>,
  ): Promise<ConvertResult<string | undefined>> {
    await this.check(inputPath);
    this.staging = await this.writing(async () => {
      await mkdir(this.dir, { recursive: true });
      return makeScratchDir(resolve(this.dir));
    });
    try {
      const jsonl = this.parts.includes('jsonl') ? this.staged('jsonl') : undefined;
      const paths = {
        jsonl,
        rejected: this.staged('rejected.jsonl'),
        scratch: join(this.staging, 'keys'),
      };
      const profile = await this.writing(() => write(paths));
      await this.writing(() =>
        writeFile(this.staged('profile.json'), `${JSON.stringify(profile, null, 2)}\n`),
      );
      const result: ConvertResult<string | undefined> = {
        profile,
        jsonlPath: jsonl && this.pathOf('jsonl'),
        profilePath: this.pathOf('profile.json'),
        ...(profile.rejectedCount > 0 && { rejectedPath: this.pathOf('rejected.jsonl') }),
      };
      await this.commit(async () => confirm?.(result));
      return result;
    } finally {
      await removeScratchDir(this.staging);
    }
  }

  private pathOf(part: Part): string {
    return resolve(this.dir, `${this.dataset}.${part}`);
  }

  private staged(part: Part): string {
    return join(this.staging, part);
  }

  private async check(inputPath: string): Promise<void> {
    if (!/^[^/\\\0]+$/.test(this.dataset)) {
      throw new NestwrightError(
        'IMPORT_OPTIONS_INVALID',
        `The dataset "${this.dataset}" must be a file name without a folder.`,
      );
    }
    const input = await stat(inputPath, { bigint: true });
    for (const path of this.parts.map((part) => this.pathOf(part))) {
      const existing = await statOrNothing(path);
      const isInput = existing?.ino === input.ino && existing.dev === input.dev;
      if (!isInput && !existing?.isDirectory()) continue;
      throw new NestwrightError(
        'IMPORT_OUTPUT_CONFLICT',
        `The output ${path} is ${isInput ? 'the input file' : 'a folder'}. ` +
          `Choose another --output-dir or --dataset.`,
      );
    }
  }

  private async commit(confirm: () => Promise<unknown>): Promise<void> {
    const undo: (() => Promise<void>)[] = [];
    try {
      for (const part of this.parts) undo.unshift(await this.writing(() => this.publish(part)));
      await confirm();
    } catch (error) {
      for (const step of undo) await step();
      throw error;
    }
  }

  /** Puts a part in place, or removes the earlier one if this run has none. Gives the way back. */
  private async publish(part: Part): Promise<() => Promise<void>> {
    const [path, staged] = [this.pathOf(part), this.staged(part)];
    const [file, earlier] = [followLinks(path), `${staged}.earlier`];
    const existing = await statOrNothing(file);
    // A second name, not a move, so that a kill at any moment leaves a whole file in place.
    if (existing?.isFile()) await link(file, earlier).catch(() => copyFile(file, earlier));
    if (await statOrNothing(staged)) await moveIntoPlace(staged, path);
    else if (existing?.isFile()) await rm(path);
    return async () => {
      if (!existing) await rm(file, { force: true });
      else if (existing.isFile()) await moveIntoPlace(earlier, path);
    };
  }

  /** Names the folder in the system's errors, such as a full disk. */
  private async writing<T>(work: () => Promise<T>): Promise<T> {
    try {
      return await work();
    } catch (cause) {
      const { syscall, path } = cause as NodeJS.ErrnoException;
      const isOurs =
        syscall === 'write' ||
        syscall === 'fsync' ||
        path?.startsWith(this.staging) ||
        path?.startsWith(resolve(this.dir));
      throw isOurs ? cannotWrite(this.dir, cause) : cause;
    }
  }
}
