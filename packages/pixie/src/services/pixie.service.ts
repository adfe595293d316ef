import { existsSync, readdirSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { Injectable, type OnApplicationShutdown } from '@nestjs/common';
import { NestwrightError } from '@nestwright/kit';
import type { PixieDocument, StorageBoxOptions, TableDefinitions } from '../box/box.types';
import { MultilingualStorageBox, type MultilingualOptions } from '../box/multilingual-storage-box';
import { StorageBox } from '../box/storage-box';
import { PixieOptions } from '../pixie.options';

const EXTENSION = '.pixie.db';

/** With no dot or slash, a name cannot lead out of its folder. */
const isName = (text: string): boolean => /^[\p{L}\p{N}][\p{L}\p{M}\p{N}_-]{0,99}$/u.test(text);

function checkName(name: string): string {
  if (isName(name)) return name;
  const message = `"${name}" cannot name a pixie. Use letters, digits, _ and -.`;
  throw new NestwrightError('PIXIE_NAME_INVALID', message);
}

/** Opens pixies, shares them, and closes them when the app stops. */
@Injectable()
export class PixieService implements OnApplicationShutdown {
  private readonly boxes = new Map<string, StorageBox>();
  private readonly inodes = new WeakMap<StorageBox, number | undefined>();

  constructor(private readonly options: PixieOptions) {}

  /** As `new StorageBox()`. A name such as `movies` is that pixie, and anything else a path. */
  getStorageBox<Document = PixieDocument>(
    nameOrFile: string,
    tables: TableDefinitions = {},
    options: StorageBoxOptions = {},
  ): StorageBox<Document> {
    const file = isName(nameOrFile) ? this.fileOf(nameOrFile) : nameOrFile;
    const [only, ...others] = Object.keys(tables);
    const defaultTable = options.defaultTable ?? (others.length === 0 ? only : undefined);
    const id = JSON.stringify([resolve(file), !!options.readonly, options.timeout, defaultTable]);
    const known = this.boxes.get(id);
    const inode = (): number | undefined => statSync(file, { throwIfNoEntry: false })?.ino;
    // A file that was deleted or replaced would go on serving its old rows.
    if (known && this.inodes.get(known) !== inode()) known.close();
    const box = known?.isOpen ? known.define(tables) : new StorageBox(file, tables, options);
    this.inodes.set(box, inode());
    this.boxes.set(id, box);
    return box as unknown as StorageBox<Document>;
  }

  /** As `new MultilingualStorageBox()`, by name or path. */
  getMultilingualStorageBox<Value = string>(
    nameOrFile: string,
    options: MultilingualOptions = {},
  ): MultilingualStorageBox<Value> {
    const { table = 'translations', readonly, timeout } = options;
    const box = this.getStorageBox(nameOrFile, { [table]: 'key' }, { readonly, timeout });
    return new MultilingualStorageBox(box, options);
  }

  /** The pixies in the data root. */
  names(): string[] {
    const { dataRoot } = this.options;
    return (existsSync(dataRoot) ? readdirSync(dataRoot) : [])
      .flatMap((file) => (file.endsWith(EXTENSION) ? file.slice(0, -EXTENSION.length) : []))
      .filter(isName)
      .sort();
  }

  /** The absolute path of a pixie's file, whether or not it exists. */
  fileOf(name: string): string {
    return resolve(this.options.dataRoot, checkName(name) + EXTENSION);
  }

  /** @internal */
  configFileOf(name: string): string {
    const file = resolve(this.options.configDir, checkName(name));
    return existsSync(`${file}.yml`) && !existsSync(`${file}.yaml`)
      ? `${file}.yml`
      : `${file}.yaml`;
  }

  /** @internal Takes a name alone, never a path. */
  open(name: string, options: StorageBoxOptions = {}): StorageBox {
    return this.getStorageBox(this.fileOf(name), {}, options);
  }

  /** @internal Makes this process's writes to a file wait for `work`, which holds its lock. */
  async waitingFor(file: string, timeoutMs: number, work: () => Promise<void>): Promise<void> {
    const open = [...this.boxes.values()].filter((box) => box.file === file && box.isOpen);
    const before = open.map(({ catalog: { db } }) => {
      const timeout = db.pragma('busy_timeout', { simple: true }) as number;
      db.pragma(`busy_timeout = ${Math.max(timeout, timeoutMs)}`);
      return { db, timeout };
    });
    try {
      await work();
    } finally {
      for (const { db, timeout } of before) if (db.open) db.pragma(`busy_timeout = ${timeout}`);
    }
  }

  /** @internal Closes the boxes on a file that is about to be moved. */
  release(file: string): void {
    for (const box of this.boxes.values()) if (box.file === file) box.close();
  }

  onApplicationShutdown(): void {
    // The last to close removes the write-ahead log, which only a writer can do.
    const boxes = [...this.boxes.values()];
    for (const box of boxes) if (box.catalog.db.readonly) box.close();
    for (const box of boxes) box.close();
  }
}
