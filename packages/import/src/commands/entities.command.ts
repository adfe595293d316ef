import { AsCommand, type Command, type CommandIo, type ExitCode } from '@nestwright/kit';
import { EntityImporter } from '../services/entity.importer';
import { EntitiesInput } from './entities.input';
import { showLoad } from './load.flags';

@AsCommand({
  name: 'import:entities',
  description: "Load a data file into an entity's table, updating rows by key",
  input: EntitiesInput,
  needsApp: true,
})
export class EntitiesCommand implements Command<EntitiesInput> {
  constructor(private readonly importer: EntityImporter) {}

  run({ entity, file, ...options }: EntitiesInput, io: CommandIo): Promise<ExitCode> {
    return showLoad(
      io,
      options,
      (onProgress) =>
        this.importer.import(entity, file === '-' ? io.stdin : file, {
          ...options,
          onProgress,
          isAlone: true,
        }),
      (result) => result.entity,
    );
  }
}
