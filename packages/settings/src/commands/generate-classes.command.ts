import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { ModulesContainer } from '@nestjs/core';
import {
  Argument,
  AsCommand,
  NestwrightError,
  Option,
  type Command,
  type CommandIo,
} from '@nestwright/kit';
import { replaceFile } from '@nestwright/kit/internal/files';
import { AppEntities } from '../boot/app-entities';
import { defineClasses } from '../define/define-classes';
import { classesFromData, groupData } from '../define/define-data';
import { readDefinitionFile } from '../define/definition-file';
import { classSource } from '../transfer/class-source';

class GenerateInput {
  @Argument({ description: 'YAML files with a list under "settings"', type: 'list' })
  files!: string[];

  @Option({ description: 'Where the classes go', valueName: 'dir' })
  outputDir: string = 'src/settings';

  @Option({ description: 'Replace files that exist' })
  force: boolean = false;
}

@AsCommand({
  name: 'settings:generate-classes',
  description: 'Turn settings in YAML into classes',
  input: GenerateInput,
})
export class GenerateClassesCommand implements Command<GenerateInput> {
  constructor(private readonly app: ModulesContainer) {}

  async run({ files, outputDir, force }: GenerateInput, io: CommandIo): Promise<void> {
    const problems: string[] = [];
    const groups = groupData(files.flatMap(readDefinitionFile), problems);
    const types = { custom: new Map(), entities: new AppEntities(this.app) };
    const outputs = defineClasses(classesFromData(groups), types, problems).map((definition) => ({
      file: join(outputDir, `${definition.name}.settings.ts`),
      source: classSource(definition, groups.get(definition.name) ?? new Map()),
    }));
    const existing = outputs.find(({ file }) => !force && existsSync(file));
    if (existing)
      throw new NestwrightError(
        'SETTINGS_FILE_EXISTS',
        `${existing.file} exists. Nothing was written. Add --force to replace it.`,
      );
    for (const { file, source } of outputs) await replaceFile(file, source);
    io.result({ files: outputs.map(({ file }) => file) }, () =>
      outputs.forEach(({ file }) => io.line(`Wrote ${file}`)),
    );
  }
}
