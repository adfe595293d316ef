import { readFile } from 'node:fs/promises';
import {
  Argument,
  AsCommand,
  ExitCode,
  messageOf,
  NestwrightError,
  type Command,
  type CommandIo,
} from '@nestwright/kit';
import { parseDocument, unknownKeys } from '../stores/parse-document';
import { formatOfFile } from '../stores/settings-document';
import { SettingsTransfer } from '../transfer/settings.transfer';
import { commandActor, printSave } from './print';

class ImportInput {
  @Argument({ description: 'A JSON or YAML file from settings:export' })
  file!: string;
}

@AsCommand({
  name: 'settings:import',
  description: 'Validate and save the values of a settings file',
  input: ImportInput,
  needsApp: true,
})
export class ImportCommand implements Command<ImportInput> {
  constructor(private readonly transfer: SettingsTransfer) {}

  async run({ file }: ImportInput, io: CommandIo): Promise<ExitCode> {
    const bytes = await readFile(file).catch((cause: unknown) => {
      throw new NestwrightError(
        'SETTINGS_FILE_UNREADABLE',
        `${file} cannot be read: ${messageOf(cause)}. Name a file from settings:export.`,
        { cause },
      );
    });
    const remedy = 'Nothing was imported. Correct the file, or export it again.';
    const document = parseDocument(bytes, file, formatOfFile(file), remedy);
    const { ignored, misplaced } = unknownKeys(document, file);
    const saved = await this.transfer.import(document, commandActor());
    const result = {
      ...saved,
      skipped: [...misplaced, ...saved.skipped],
      warnings: [...ignored, ...saved.warnings],
    };
    for (const reason of result.skipped) io.warn(`Skipped: ${reason}`);
    printSave(io, result);
    return result.skipped.length > 0 ? ExitCode.Partial : ExitCode.Done;
  }
}
