import { existsSync, readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { AsCommand } from '../console/as-command.decorator';
import { ExitCode, type Command } from '../console/command';
import type { CommandIo } from '../console/command-io';
import { Argument, Option } from '../console/input.decorators';
import { INDEX_FILE, indexSource, kitSourcesIn } from '../discovery/index-source';
import { listCodeFiles } from '../discovery/list-files';
import { NestwrightError } from '../errors/nestwright.error';
import { replaceFile } from '../internal/files/replace-file';

class IndexInput {
  @Argument({ description: 'Source folders to search for kit modules' })
  folders: string[] = ['src'];

  @Option({ description: 'Write nothing, and fail if an index is out of date' })
  check: boolean = false;
}

function moduleFoldersIn(root: string): string[] {
  const folders = new Set(listCodeFiles(root).map((file) => dirname(join(root, file))));
  const found = [...folders].filter((folder) => kitSourcesIn(folder).length > 0);
  if (found.length > 0) return found;
  throw new NestwrightError(
    'KIT_FOLDER_MISSING',
    `There is no class marked @Kit() below ${resolve(root)}. Name the folder of its source.`,
  );
}

// An app's formatter may have changed the quotes and the line breaks.
const essence = (source: string): string => source.replace(/[\s,;]/g, '').replaceAll('"', "'");

@AsCommand({
  name: 'kit:index',
  description: 'Write the static import file that a module needs under vitest or in a bundle',
  input: IndexInput,
  skipInit: true,
})
export class IndexCommand implements Command<IndexInput> {
  async run({ folders, check }: IndexInput, io: CommandIo): Promise<ExitCode> {
    const indexes: { file: string; status: string; used: boolean }[] = [];
    for (const folder of folders.flatMap(moduleFoldersIn)) {
      const file = join(folder, INDEX_FILE);
      const source = indexSource(resolve(folder));
      const current = existsSync(file) && essence(readFileSync(file, 'utf8')) === essence(source);
      if (!current && !check) await replaceFile(file, source);
      const used = kitSourcesIn(folder).some((module) => /\bindex\s*[:,}]/.test(module));
      indexes.push({ file, status: current ? 'current' : check ? 'stale' : 'written', used });
    }

    io.result({ indexes }, () => {
      for (const { file, status, used } of indexes) {
        io.line(
          `${file}: ${status}${used ? '' : '. Import its kitIndex and add index: kitIndex to @Kit().'}`,
        );
      }
    });
    return indexes.some(({ status }) => status === 'stale') ? ExitCode.Failed : ExitCode.Done;
  }
}
