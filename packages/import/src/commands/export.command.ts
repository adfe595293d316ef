import {
  Argument,
  AsCommand,
  NestwrightError,
  Option,
  type Command,
  type CommandIo,
} from '@nestwright/kit';
import { EntityExporter } from '../services/entity.exporter';

class ExportInput {
  @Argument({ description: "The entity's class or table name" })
  entity!: string;

  @Option({
    description: 'The file to write (default: stdout)',
    type: 'string',
    valueName: 'path',
    short: 'o',
  })
  output?: string;

  @Option({
    description: "By default told from the file's name, else csv",
    type: 'string',
    choices: ['csv', 'jsonl'],
  })
  format?: 'csv' | 'jsonl';

  @Option({ description: 'Write only this many rows', type: 'integer' })
  limit?: number;

  @Option({ description: 'Replace the file if it is there' })
  force: boolean = false;

  @Option({ description: 'The name of the TypeORM data source', type: 'string' })
  dataSource?: string;
}

@AsCommand({
  name: 'import:export',
  description: "Write an entity's rows as CSV or JSONL",
  input: ExportInput,
  needsApp: true,
})
export class ExportCommand implements Command<ExportInput> {
  constructor(private readonly exporter: EntityExporter) {}

  async run({ entity, output = '-', ...options }: ExportInput, io: CommandIo): Promise<void> {
    if (output === '-') {
      if (io.json) {
        throw new NestwrightError(
          'IMPORT_OPTIONS_INVALID',
          '--json needs --output. For JSON rows give --format jsonl.',
        );
      }
      await this.exporter
        .export(entity, io.output, options)
        .catch((error: NodeJS.ErrnoException) => {
          // A reader such as `head` has seen enough.
          if (error.code !== 'EPIPE') throw error;
        });
      return;
    }
    const progress = io.progress('Exporting');
    const result = await this.exporter.export(entity, output, {
      ...options,
      onProgress: (done, total) => progress.update(done, total),
    });
    progress.finish();
    io.result(result, () =>
      io.line(`Rows of ${result.entity}: ${result.recordCount}, in ${result.path}`),
    );
  }
}
