import { tmpdir } from 'node:os';
import { Injectable } from '@nestjs/common';
import { EventDispatcher } from '@nestwright/kit';
import { datasetOf } from '../convert/data-file';
import { ImportConvertRowEvent } from '../convert/import-convert.events';
import { ImportOptions } from '../import.options';
import { openDatabase } from '../load/database/open-database';
import { SQLITE_DRIVER, type WithSqliteDriver } from '../load/database/sqlite-driver';
import type { TableLoadOptions, TableLoadResult } from '../load/load.types';
import { openInput, profileBeside } from '../load/run/load-input';
import { checkLoadOptions } from '../load/run/load-rows';
import { convertedInput, type ProfiledInput } from '../load/table/converted-input';
import { loadTable, tableName } from '../load/table/load-table';
import { makeScratchDir, removeScratchDir } from '../read/scratch-dir';
import { nameOf, withInputFile, type InputFile } from '../read/with-input-file';
import { ImportConverter } from './import.converter';

/** Loads data files into tables of their own, with a database driver and no TypeORM. */
@Injectable()
export class TableLoader {
  constructor(
    private readonly options: ImportOptions,
    private readonly converter: ImportConverter,
    private readonly events: EventDispatcher,
  ) {}

  /** Creates the table from the file's profile, unless it is there, and inserts or updates rows. */
  async load(file: InputFile, options: TableLoadOptions): Promise<TableLoadResult> {
    checkLoadOptions(options);
    const name = nameOf(file);
    const { dataset = datasetOf(name) } = options;
    // A wrong table or database is refused before the file is read.
    tableName(dataset, options.table);
    const driver = (options as WithSqliteDriver)[SQLITE_DRIVER];
    const database = await openDatabase(options.database, driver);
    try {
      return await withInputFile(file, (path) =>
        this.withProfile(path, name, { ...options, dataset }, (input) =>
          loadTable(database, input, options, this.options.outputDir),
        ),
      );
    } finally {
      await database.close();
    }
  }

  /** Gives `work` the file if it is converted already, and otherwise a converted copy. */
  private async withProfile<T>(
    path: string,
    name: string,
    options: TableLoadOptions,
    work: (input: ProfiledInput) => Promise<T>,
  ): Promise<T> {
    const profile = await profileBeside(path);
    if (profile) return work({ ...(await openInput(path, name, options)), profile });
    const outputDir = await makeScratchDir(tmpdir());
    try {
      const converted = await this.converter.convert(path, {
        ...options,
        outputDir,
        onProgress: (_done, total) => options.onProgress?.(0, total),
      });
      const input = await convertedInput(path, name, converted, options);
      if (!this.events.hasListeners(ImportConvertRowEvent)) {
        input.original = () => openInput(path, name, options);
      }
      return await work(input);
    } finally {
      await removeScratchDir(outputDir);
    }
  }
}
