import { Injectable, type Type } from '@nestjs/common';
import { ModuleRef, ModulesContainer } from '@nestjs/core';
import { EventDispatcher } from '@nestwright/kit';
import { guardSqlite } from '@nestwright/kit/internal/database';
import { appDataSources } from '@nestwright/kit/typeorm';
import { ImportConvertStartedEvent } from '../convert/import-convert.events';
import { rowHookOf } from '../convert/row-hook';
import { EntityRows } from '../export/entity-rows';
import { ImportOptions } from '../import.options';
import { entityTarget } from '../load/entity/entity-target';
import { findDataSource, findEntity } from '../load/entity/find-entity';
import { optionsForFile } from '../load/entity/recognise-export';
import type { EntityImportOptions, EntityImportResult } from '../load/load.types';
import { isConverted, openInput, type LoadInput } from '../load/run/load-input';
import { checkLoadOptions, loadRows } from '../load/run/load-rows';
import { nameOf, withInputFile, type InputFile } from '../read/with-input-file';

/** Loads data files into TypeORM entities. */
@Injectable()
export class EntityImporter {
  constructor(
    private readonly options: ImportOptions,
    private readonly modules: ModuleRef,
    private readonly events: EventDispatcher,
  ) {}

  /** @internal From boot on, so that it is known whose each open transaction is. */
  onModuleInit(): void {
    for (const dataSource of appDataSources(
      this.modules.get(ModulesContainer, { strict: false }),
    ).values())
      guardSqlite(dataSource);
  }

  /** Inserts the file's rows, or updates them by key. Unless told otherwise it is all or nothing. */
  async import(
    entity: Type | string,
    file: InputFile,
    options: EntityImportOptions = {},
  ): Promise<EntityImportResult> {
    checkLoadOptions(options);
    const dataSource = findDataSource(this.modules, options.dataSource ?? this.options.dataSource);
    const metadata = findEntity(dataSource, entity);
    const target = entityTarget(dataSource, metadata, options);
    const { fields } = new EntityRows(dataSource, metadata);
    return withInputFile(file, async (path) => {
      // A conversion may write the keys of an export, but its text is that of another file.
      const forFile = isConverted(nameOf(file))
        ? options
        : await optionsForFile(path, fields, options);
      const input = await openInput(path, nameOf(file), forFile);
      // Listeners have had their turn with a file that is converted already.
      const heard = forFile.listeners !== false && !input.converted;
      const listener = heard ? await this.listenerFor(input, forFile) : undefined;
      const isShared = !forFile.isAlone || listener !== undefined;
      target.staged = isShared && dataSource.options.type === 'better-sqlite3';
      const result = await loadRows(
        { ...input, listener },
        target,
        forFile,
        this.options.outputDir,
      );
      return { entity: target.label, ...result };
    });
  }

  private async listenerFor(
    { dataset, path }: LoadInput,
    { tags = [], limit }: EntityImportOptions,
  ): Promise<LoadInput['listener']> {
    const run = { dataset, path, tags, limit };
    await this.events.dispatch(new ImportConvertStartedEvent(run));
    return rowHookOf(this.events, run);
  }
}
