import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { readJson } from '../packaging/packages.mjs';

/** The file of each public entry in a folder of packages, by its name, such as `@nestwright/kit/typeorm`. */
function entriesIn(packagesDir) {
  return readdirSync(packagesDir)
    .filter((folder) => existsSync(join(packagesDir, folder, 'api.txt')))
    .flatMap((folder) => {
      const { name, exports } = readJson(join(packagesDir, folder, 'package.json'));
      return Object.entries(exports)
        .filter(([, target]) => target.types)
        .map(([subpath, { types }]) => [
          name + subpath.slice(1),
          join(folder, types.replace('dist/', 'src/')),
        ]);
    });
}

/**
 * Writes the declarations that an extracted commit's `api.txt` files were printed from. Those files
 * have no imports, so the compiler cannot judge them as they are.
 */
export function emitReleasedTypes(dir) {
  const [rootDir, outDir] = [join(dir, 'packages'), join(dir, 'types')];
  const entries = entriesIn(rootDir);
  const sources = entries.map(([id, file]) => [id, [join(rootDir, file.replace('.d.ts', '.ts'))]]);
  const { compilerOptions } = readJson(join(dir, 'tsconfig.base.json'));
  const { options } = ts.convertCompilerOptionsFromJson(compilerOptions, dir);
  const program = ts.createProgram(
    sources.flatMap(([, files]) => files),
    {
      ...options,
      rootDir,
      outDir,
      paths: Object.fromEntries(sources),
      noCheck: true,
      emitDeclarationOnly: true,
    },
  );
  const { emitSkipped, diagnostics } = program.emit();
  if (emitSkipped) {
    const messages = diagnostics.map((one) =>
      ts.flattenDiagnosticMessageText(one.messageText, ' '),
    );
    throw new Error(`The released declarations could not be written:\n${messages.join('\n')}`);
  }
  return { dir: outDir, entries: new Map(entries.map(([id, file]) => [id, join(outDir, file)])) };
}
