import { mkdir, writeFile } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { Injectable } from '@nestjs/common';
import { ModuleRef } from '@nestjs/core';
import { dialectOf } from '@nestwright/kit/internal/database';
import { replaceFile } from '@nestwright/kit/internal/files';
import type { DataSource } from 'typeorm';
import { NestwrightError } from '@nestwright/kit';
import { formatFor } from '@nestwright/kit/codegen';
import { entityDatabase, dependenciesAbove, importsFor } from '../generate/app-setup';
import { generateEntity } from '../generate/generate-entity';
import type { EntityFileOptions, EntityFileResult } from '../generate/generate.types';
import { classNameOf, fileNameOf } from '../generate/identifiers';
import { ImportOptions } from '../import.options';
import { findDataSource } from '../load/entity/find-entity';
import type { DatabaseKind } from '../load/load.types';
import { alreadyThere, cannotWrite } from '../output.errors';
import { ImportReader } from './import.reader';

/** Writes TypeORM entities for data files. */
@Injectable()
export class EntityGenerator {
  constructor(
    private readonly options: ImportOptions,
    private readonly modules: ModuleRef,
    private readonly reader: ImportReader,
  ) {}

  /** `file` is a data file, or the `NAME.profile.json` of one. */
  async generate(
    name: string,
    file: string,
    options: EntityFileOptions = {},
  ): Promise<EntityFileResult> {
    const { output = 'src/entities', force } = options;
    const fileName = fileNameOf(classNameOf(name));
    const path = /\.[cm]?ts$/.test(output) ? resolve(output) : resolve(output, fileName);
    const profile = await this.reader.profile(file, options);
    const { database = this.appDatabase() ?? entityDatabase(dependenciesAbove(path)) ?? 'sqlite' } =
      options;
    const imports = options.imports ?? importsFor(path);
    const entity = generateEntity(profile, { name, pk: options.pk, database, imports });
    this.assertTableFree(classNameOf(name));
    const source = await formatFor(path, entity.source);
    try {
      await mkdir(dirname(path), { recursive: true });
      await (force ? replaceFile(path, source) : writeFile(path, source, { flag: 'wx' }));
    } catch (cause) {
      const { code, syscall } = cause as NodeJS.ErrnoException;
      throw code === 'EEXIST' && syscall === 'open' ? alreadyThere(path) : cannotWrite(path, cause);
    }
    const { rejectedCount } = profile;
    const rejected =
      rejectedCount > 0
        ? [`Rows that could not be read, and played no part: ${rejectedCount}.`]
        : [];
    return {
      ...entity,
      source,
      path,
      database,
      warnings: [...profile.warnings, ...rejected, ...entity.warnings],
    };
  }

  private appDatabase(): DatabaseKind | undefined {
    const dataSource = this.appDataSource();
    return dataSource && dialectOf(dataSource);
  }

  private assertTableFree(className: string): void {
    const dataSource = this.appDataSource();
    const table = `${dataSource?.options.entityPrefix ?? ''}${dataSource?.namingStrategy.tableName(className, undefined)}`;
    const owner = dataSource?.entityMetadatas.find(
      ({ name, tableName }) => tableName === table && name !== className,
    );
    if (!owner) return;
    throw new NestwrightError(
      'IMPORT_TABLE_TAKEN',
      `${owner.name} has the table ${table} already, and a second entity on it would make a migration ` +
        `drop its columns. Choose another name, or load the file with import:entities ${owner.name}.`,
    );
  }

  private appDataSource(): DataSource | undefined {
    try {
      return findDataSource(this.modules, this.options.dataSource);
    } catch {
      // There is no app, or it has no TypeORM yet.
      return undefined;
    }
  }
}
