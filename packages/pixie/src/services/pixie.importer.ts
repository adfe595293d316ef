import { rm } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { Inject, Injectable } from '@nestjs/common';
import { HttpAdapterHost } from '@nestjs/core';
import { ImportReader } from '@nestwright/import';
import { EventDispatcher, messageOf, NestwrightError } from '@nestwright/kit';
import type { Report } from '../box/table-schema';
import type { PixieConfig } from '../config/config.types';
import { readConfig } from '../config/read-config';
import type { ImportedTable, PixieImportOptions, PixieImportResult } from '../import/import.types';
import { publish, WRITE_TIMEOUT_MS, type Publication } from '../import/publish';
import { RowMapper } from '../import/row-mapper';
import { Stage } from '../import/stage';
import { DRAWINGS } from '../import/stage-drawings';
import { countRows, stageTable, type OpenedTable } from '../import/stage-table';
import {
  PixieImportFinishedEvent,
  PixieImportRowEvent,
  PixieImportStartedEvent,
} from '../pixie.events';
import { PixieOptions } from '../pixie.options';
import { checkCount } from '../query/bad-query';
import { runJob } from '../thread/run-job';
import { withScratch } from '../with-scratch';
import { writeWhole } from '../write-whole';
import { PixieService } from './pixie.service';

/** Fewer are in place before a thread has started. */
const MANY_ROWS = 20_000;

/** Fills a pixie from the files that its config names. */
@Injectable()
export class PixieImporter {
  @Inject(HttpAdapterHost) private readonly host?: HttpAdapterHost;

  constructor(
    private readonly options: PixieOptions,
    private readonly pixies: PixieService,
    private readonly reader: ImportReader,
    private readonly events: EventDispatcher,
  ) {}

  /** Replaces the config's tables, all at once or not at all. */
  async import(name: string, options: PixieImportOptions = {}): Promise<PixieImportResult> {
    const { limit } = options;
    if (limit !== undefined) checkCount('limit', limit, 1);
    const config = await readConfig(this.pixies.configFileOf(name), this.options.dataRoot);
    await this.events.dispatch(new PixieImportStartedEvent(name, config.source, limit));
    const opened = await this.open(config, limit);
    const stage = new Stage();
    const result = await this.run(name, config, opened, stage, options).finally(() =>
      stage.close(),
    );
    await this.events
      .dispatch(new PixieImportFinishedEvent(name, result))
      .catch((cause: unknown) => {
        const message = `The new data is in place, but then a listener failed: ${messageOf(cause)}`;
        throw new NestwrightError('PIXIE_LISTENER_FAILED', message, { cause });
      });
    return result;
  }

  private async open(
    { yaml, source, tables }: PixieConfig,
    limit?: number,
  ): Promise<OpenedTable[]> {
    const startedAt = new Date().toISOString();
    const opened: OpenedTable[] = [];
    for (const config of tables) {
      const report: Report = (place, problem) =>
        yaml.report(['tables', config.name, ...place], problem);
      try {
        const file = await this.reader.open(resolve(source, config.file), {
          ...config.read,
          limit,
        });
        const mapper = new RowMapper(config, await file.fields(), report, startedAt);
        // A listener may add fields, so then the definition can be checked only after the rows.
        if (!this.events.hasListeners(PixieImportRowEvent)) mapper.checkDefinition();
        opened.push({ config, file, mapper });
      } catch (error) {
        if (!(error instanceof NestwrightError)) throw error;
        const place = error.code === 'IMPORT_OPTIONS_INVALID' ? 'read' : 'file';
        report([place], `cannot be used. ${error.message.replace(/\.$/, '')}`);
      }
    }
    yaml.check();
    return opened;
  }

  private async run(
    pixie: string,
    { yaml, locale }: PixieConfig,
    opened: OpenedTable[],
    stage: Stage,
    { reset = false, onProgress }: PixieImportOptions,
  ): Promise<PixieImportResult> {
    const total = await countRows(opened);
    let done = 0;
    const run = { pixie, stage, events: this.events, onRow: () => onProgress?.(++done, total) };
    const staged = [];
    for (const table of opened) {
      const result = await stageTable(table, run);
      if (result.recordCount > 0) table.mapper.checkDefinition(Object.keys(result.fields));
      yaml.check();
      staged.push({ ...result, schema: table.config.schema });
    }
    const tables = staged.map(
      ({ name, schema, recordCount, rejectedCount, droppedCount }): ImportedTable => ({
        name,
        key: schema.key,
        recordCount,
        rejectedCount,
        droppedCount,
      }),
    );
    const drawings = staged.reduce((sum, { drawingCount }) => sum + drawingCount, 0);
    if (drawings > 0)
      tables.push({ name: DRAWINGS, recordCount: drawings, rejectedCount: 0, droppedCount: 0 });

    const file = this.pixies.fileOf(pixie);
    const rejected = file.replace(/db$/, 'rejected.jsonl');
    const rejectedPath = tables.some(({ rejectedCount }) => rejectedCount > 0)
      ? rejected
      : undefined;
    if (rejectedPath) await writeWhole(rejectedPath, stage.rejectedLines());
    const publication = { tables: staged, locale, hasDrawings: drawings > 0, reset };
    if (this.host?.httpAdapter && done >= MANY_ROWS)
      await this.publishAside(file, stage, publication);
    else publish(file, stage, publication);
    if (!rejectedPath) await rm(rejected, { force: true });
    const warnings = opened.flatMap(({ config, file }) =>
      file.warnings.map((one) => `${config.file}: ${one}`),
    );
    return { file, tables, rejectedPath, warnings };
  }

  /** On another thread, so that the server goes on answering. */
  private publishAside(file: string, stage: Stage, publication: Publication): Promise<void> {
    return withScratch(file, async (dir) => {
      const copy = join(dir, 'stage.db');
      await stage.copyTo(copy);
      await this.pixies.waitingFor(file, WRITE_TIMEOUT_MS, () =>
        runJob('publish', file, copy, publication),
      );
    });
  }
}
