import { once } from 'node:events';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { ReadFlags, TableLoader } from '@nestwright/import';
import { SQLITE_DRIVER } from '@nestwright/import/internal';
import { Argument, AsCommand, Option, type Command, type CommandIo } from '@nestwright/kit';
import { Max, Min } from 'class-validator';
import { chooseDriver } from './choose-driver';

class BrowseInput extends ReadFlags {
  @Argument({ description: 'Any file that import:convert reads, or - for stdin' })
  file!: string;

  @Option({ description: 'The port on 127.0.0.1 (default: a free one)', type: 'integer' })
  @Min(0)
  @Max(65535)
  port: number = 0;
}

@AsCommand({
  name: 'import:browse',
  description: "Serve a data file's rows, facets and profile on this machine",
  input: BrowseInput,
})
export class BrowseCommand implements Command<BrowseInput> {
  constructor(private readonly loader: TableLoader) {}

  async run({ file, port, ...flags }: BrowseInput, io: CommandIo): Promise<void> {
    const dir = await mkdtemp(join(tmpdir(), 'nestwright-browse-'));
    try {
      const database = join(dir, 'data.sqlite');
      const rejected = join(dir, 'rejected.jsonl');
      const driver = await chooseDriver();
      const progress = io.progress('Loading');
      const loaded = await this.loader.load(file, {
        ...flags,
        ...{ [SQLITE_DRIVER]: driver },
        database: `sqlite:${database}`,
        table: 'data',
        // There is no earlier load to warn about.
        reset: true,
        skipInvalid: true,
        rejected,
        onProgress: (done, total) => progress.update(done, total),
      });
      progress.finish();
      for (const warning of loaded.warnings) io.warn(warning);
      if (loaded.rejectedCount > 0)
        io.warn(`Rejected rows: ${loaded.rejectedCount}. The profile page lists them.`);

      // The other commands need no pages and no HTTP.
      const { serveDataset } = await import('./serve-dataset.js');
      const server = await serveDataset(
        { name: file === '-' ? 'stdin' : basename(file), database, driver, loaded },
        port,
      );
      const stopped = Promise.race(
        ['SIGINT', 'SIGTERM', 'SIGHUP'].map((signal) => once(process, signal)),
      );
      io.result(
        { url: server.url, recordCount: loaded.recordCount, rejectedCount: loaded.rejectedCount },
        ({ url, recordCount }) =>
          io.line(`Browse ${recordCount.toLocaleString('en')} rows at ${url} (Ctrl-C stops it)`),
      );
      await stopped;
      await server.close();
    } finally {
      await rm(dir, { recursive: true, force: true });
    }
  }
}
