import { AsCommand } from '../console/as-command.decorator';
import type { Command } from '../console/command';
import type { CommandIo } from '../console/command-io';
import { Option } from '../console/input.decorators';
import { stringifyJson } from '../internal/exact-json';
import { KitMigrator } from '../persistence/kit.migrator';
import type { MigrationPreview } from '../persistence/preview-migrations';

class MigrateInput {
  @Option({ description: 'Print the SQL and change nothing' })
  dryRun: boolean = false;
}

function printPreview({ name, statements, incomplete }: MigrationPreview, io: CommandIo): void {
  io.line(`-- ${name}`);
  for (const { sql, parameters } of statements) {
    const bound =
      Array.isArray(parameters) && parameters.length > 0 ? ` -- ${stringifyJson(parameters)}` : '';
    io.line(`${sql.trim().replace(/;$/, '')};${bound}`);
  }
  if (incomplete) io.line(`-- The rest cannot be shown without applying the above: ${incomplete}`);
}

@AsCommand({
  name: 'kit:migrate',
  description: 'Apply the pending migrations of the data sources that modules have joined',
  input: MigrateInput,
  needsApp: true,
  skipInit: true,
})
export class MigrateCommand implements Command<MigrateInput> {
  constructor(private readonly migrator: KitMigrator) {}

  async run({ dryRun }: MigrateInput, io: CommandIo): Promise<void> {
    if (dryRun) {
      return io.result({ pending: await this.migrator.preview() }, ({ pending }) => {
        if (pending.length === 0) io.line('-- No migration is pending.');
        for (const preview of pending) printPreview(preview, io);
      });
    }
    io.result({ applied: await this.migrator.migrate() }, ({ applied }) => {
      if (applied.length === 0) io.line('No migration is pending.');
      for (const { name } of applied) io.line(`Applied ${name}`);
    });
  }
}
