import { ExitCode, Option, type CommandIo } from '@nestwright/kit';
import type { LoadOptions, LoadResult } from '../load/load.types';
import { ReadFlags } from './read.flags';

/** The flags of every command that loads a file into a database. */
export abstract class LoadFlags extends ReadFlags implements LoadOptions {
  @Option({ description: 'The most rows sent at once', type: 'integer' })
  batch?: number;

  @Option({ description: 'The unique properties to update by', type: 'list', separator: ',' })
  pk?: string[];

  @Option({ description: 'Delete the earlier rows first' })
  reset: boolean = false;

  @Option({ description: 'Do all the work, and roll it back' })
  dryRun: boolean = false;

  @Option({ description: 'Send bad rows to the rejected file' })
  skipInvalid: boolean = false;

  @Option({ description: 'The rejected file', type: 'string', valueName: 'path' })
  rejected?: string;

  @Option({ description: 'Commit in checkpoints, and go on from the last one' })
  resume: boolean = false;

  @Option({
    description: 'Rows for each checkpoint (default: 50000)',
    type: 'integer',
    valueName: 'rows',
  })
  checkpoint?: number;

  @Option({
    description: "The name for listeners and outputs (default: the file's)",
    type: 'string',
  })
  dataset?: string;

  @Option({ description: 'Labels for listeners', type: 'list', separator: ',' })
  tags?: string[];
}

/** Runs a load under a progress bar, and prints how it went. */
export async function showLoad<Result extends LoadResult>(
  io: CommandIo,
  { dryRun }: LoadOptions,
  load: (onProgress: LoadOptions['onProgress']) => Promise<Result>,
  into: (result: Result) => string,
): Promise<ExitCode> {
  const progress = io.progress('Loading');
  const result = await load((done, total) => progress.update(done, total));
  progress.finish();
  const { recordCount, rejectedCount, rejectedPath, resumedCount, unmatchedProperties } = result;
  for (const warning of result.warnings) io.warn(warning);
  if (rejectedCount > 0) {
    io.warn(`Rejected rows: ${rejectedCount}.${rejectedPath ? ` See ${rejectedPath}` : ''}`);
  }
  io.result(result, () => {
    if (unmatchedProperties.length > 0)
      io.line(`Not in the file: ${unmatchedProperties.join(', ')}`);
    io.line(`Key: ${result.key.join(' + ') || 'none, so every row is new'}`);
    if (resumedCount > 0) io.line(`Resumed after row ${resumedCount}`);
    io.line(
      `Rows ${dryRun ? 'that would be loaded' : 'loaded'} into ${into(result)}: ${recordCount}`,
    );
  });
  return rejectedCount > 0 ? ExitCode.Partial : ExitCode.Done;
}
