import { AsCommand, Option, type Command, type CommandIo } from '@nestwright/kit';
import { replaceFile } from '@nestwright/kit/internal/files';
import { MetaExporter } from '../project/meta.exporter';

class MetaExportInput {
  @Option({ description: 'Write to this file instead of stdout', valueName: 'file', short: 'o' })
  output?: string;

  @Option({ description: "The locale for the app's translator" })
  locale?: string;
}

@AsCommand({
  name: 'meta:export',
  description: 'Print all entity, field and route metadata, and its projections, as JSON',
  input: MetaExportInput,
  needsApp: true,
})
export class MetaExportCommand implements Command<MetaExportInput> {
  constructor(private readonly exporter: MetaExporter) {}

  async run({ output, locale }: MetaExportInput, io: CommandIo): Promise<void> {
    const all = this.exporter.export(locale);
    const json = JSON.stringify(all, null, 2);
    if (!output) return io.result(all, () => io.line(json));
    await replaceFile(output, `${json}\n`);
    io.result({ output }, () => io.line(`Wrote ${output}`));
  }
}
