import { AsCommand, Option, type Command, type CommandIo } from '@nestwright/kit';
import { formatDocument, type DocumentFormat } from '../stores/settings-document';
import { SettingsTransfer } from '../transfer/settings.transfer';

class ExportInput {
  @Option({ description: 'The format', type: 'string', choices: ['json', 'yaml'] })
  format: DocumentFormat = 'json';
}

@AsCommand({
  name: 'settings:export',
  description: 'Print all saved values, except secrets, as a settings file',
  input: ExportInput,
  needsApp: true,
})
export class ExportCommand implements Command<ExportInput> {
  constructor(private readonly transfer: SettingsTransfer) {}

  async run({ format }: ExportInput, io: CommandIo): Promise<void> {
    const { document, secrets } = await this.transfer.export();
    if (secrets.length > 0) io.warn(`Secrets are left out: ${secrets.join(', ')}.`);
    io.result(document, () => void io.output.write(formatDocument(document, format)));
  }
}
