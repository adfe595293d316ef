import { AsCommand, Option, type Command, type CommandIo } from '@nestwright/kit';
import { PixieExporter } from '../services/pixie.exporter';
import { rowsText, SelectionInput, selectionOf } from './pixie.input';

class ExportInput extends SelectionInput {
  @Option({
    description: 'The file to write (default: stdout)',
    type: 'string',
    short: 'o',
    valueName: 'file',
  })
  output?: string;

  @Option({
    description: "By default the output's extension, or jsonl",
    type: 'string',
    choices: ['jsonl', 'csv'],
  })
  format?: 'jsonl' | 'csv';
}

@AsCommand({
  name: 'pixie:export',
  description: "Write a pixie's table as JSONL or CSV",
  input: ExportInput,
})
export class PixieExportCommand implements Command<ExportInput> {
  constructor(private readonly exporter: PixieExporter) {}

  async run(input: ExportInput, io: CommandIo): Promise<void> {
    const { name, output = '-', format } = input;
    const options = { ...selectionOf(input), format };
    const result = await this.exporter.export(name, output === '-' ? io.output : output, options);
    if (output !== '-')
      io.result(result, () => io.line(`Wrote ${rowsText(result.recordCount)} to ${output}`));
  }
}
