import { statSync } from 'node:fs';
import { join } from 'node:path';
import { Inject, Injectable } from '@nestjs/common';
import { HttpAdapterHost } from '@nestjs/core';
import { messageOf, NestwrightError } from '@nestwright/kit';
import { pack, unpack } from '../backup/archive';
import { folderStore, stamp, type BackupStore } from '../backup/backup-store';
import { s3Store } from '../backup/s3-store';
import { putInPlace, snapshot, verify } from '../backup/snapshot';
import { PixieOptions } from '../pixie.options';
import { runJob } from '../thread/run-job';
import { withScratch } from '../with-scratch';
import { PixieService } from './pixie.service';

export interface BackupResult {
  /** The archive's path or URL. */
  location: string;
  /** The rows in each table. */
  tables: Record<string, number>;
}

export interface RestoreResult extends BackupResult {
  file: string;
  /** Where the file that it replaced is now. */
  previous?: string;
}

/** A smaller file is copied or checked before a thread has started. */
const LARGE_BYTES = 8 << 20;

/** Backs pixies up and restores them. A place is a folder or `s3://bucket/folder`. */
@Injectable()
export class PixieBackups {
  @Inject(HttpAdapterHost) private readonly host?: HttpAdapterHost;

  constructor(
    private readonly options: PixieOptions,
    private readonly pixies: PixieService,
  ) {}

  /** Zips a consistent snapshot, while others go on reading and writing. */
  async backup(name: string, to?: string): Promise<BackupResult> {
    const [file, store, now] = [this.pixies.fileOf(name), this.store(to), new Date()];
    return withScratch(file, async (dir) => {
      const copy = join(dir, 'snapshot.db');
      if (this.needsThread(file)) await runJob('snapshot', file, copy);
      else snapshot(file, copy);
      const tables = await this.verify(copy);
      const archive = await pack(copy, { name, createdAt: now.toISOString(), tables });
      return { location: await store.put(`${name}-${stamp(now)}.zip`, archive), tables };
    });
  }

  /** Restores an archive, or the newest in a place, once it has passed its checks. */
  async restore(name: string, from?: string): Promise<RestoreResult> {
    const [file, store] = [this.pixies.fileOf(name), this.store(from)];
    return withScratch(file, async (dir) => {
      const { location, path } = await store.fetch(name, dir);
      const copy = join(dir, 'snapshot.db');
      const tables = await unpack(path, copy)
        .then(() => this.verify(copy))
        .catch((cause: unknown) => {
          const message = `${location} is not a sound backup, so nothing was changed. ${messageOf(cause)}`;
          throw new NestwrightError('PIXIE_BACKUP_INVALID', message, { cause });
        });
      const aside = `${file}.before-${stamp(new Date())}`;
      const kept = await putInPlace(copy, file, aside, () => this.pixies.release(file));
      return { location, tables, file, previous: kept ? aside : undefined };
    });
  }

  private async verify(file: string): Promise<Record<string, number>> {
    return this.needsThread(file) ? runJob('verify', file) : verify(file);
  }

  /** Whether reading all of a file would keep a server from answering. */
  private needsThread(file: string): boolean {
    const size = statSync(file, { throwIfNoEntry: false })?.size ?? 0;
    return Boolean(this.host?.httpAdapter) && size >= LARGE_BYTES;
  }

  private store(place: string = join(this.options.dataRoot, 'backups')): BackupStore {
    if (place.startsWith('s3://')) return s3Store(place, this.options.s3);
    if (!/^[a-z][a-z\d]+:\/\//i.test(place)) return folderStore(place);
    throw new NestwrightError(
      'PIXIE_BACKUP_MISSING',
      `${place} is neither a folder nor s3://bucket/folder.`,
    );
  }
}
