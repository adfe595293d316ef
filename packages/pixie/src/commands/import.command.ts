import { AsCommand, ExitCode, Option, type Command, type CommandIo } from '@nestwright/kit';
import { PixieImporter } from '../services/pixie.importer';
import { PixieInput } from './pixie.input';

class ImportInput extends PixieInput {
  @Option({ description: 'Read only this many rows of each file', type: 'integer' })
  limit?: number;

  @Option({ description: 'Start every row of a workflow again' })
  reset: boolean = false;
}

@AsCommand({
  name: 'pixie:import',
  description: "Fill a pixie from its config's files",
  input: ImportInput,
})
export class PixieImportCommand implements Command<ImportInput> {
  constructor(private readonly importer: PixieImporter) {}

  async run({ name, ...options }: ImportInput, io: CommandIo): Promise<ExitCode> {
    const progress = io.progress('Importing');
    const result = await this.importer.import(name, {
      ...options,
      onProgress: (done, total) => progress.update(done, total),
    });
    progress.finish();
    for (const warning of result.warnings) io.warn(warning);
    if (result.rejectedPath)
      io.warn(`The rejected rows are in ${result.rejectedPath}, with the reasons.`);
    io.result(result, ({ file, tables }) => {
      io.table(
        ['Table', 'Rows', 'Rejected', 'Dropped', 'Key'],
        tables.map((one) => [
          one.name,
          one.recordCount,
          one.rejectedCount,
          one.droppedCount,
          one.key ?? '',
        ]),
      );
      io.line(`Wrote ${file}`);
    });
    return result.rejectedPath ? ExitCode.Partial : ExitCode.Done;
  }
}
