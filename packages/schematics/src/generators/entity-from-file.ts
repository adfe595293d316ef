import { resolve } from 'node:path';
import { entityImports, generateEntity, ImportReader } from '@nestwright/import';
import { NestwrightError } from '@nestwright/kit';
import type { App } from '../project/app';
import { namesOf } from '../project/names';
import { addEntity } from './entity';

const DECORATOR_PACKAGES = ['@nestwright/field', '@nestwright/route-identity'];

export async function entityFromFile(app: App): Promise<void> {
  const { name, folder } = app.target('movie');
  const names = namesOf(name, 'entity');
  const { file, read, pk } = app.options;
  if (!file) {
    throw new NestwrightError(
      'GENERATE_OPTIONS_INVALID',
      'Give a data file after the name, as in entity-from-file movie movies.csv.',
    );
  }
  const profile = await new ImportReader().profile(resolve(app.files.root, file), read);
  const { packages, database } = app;
  const installed = packages.has('nestwright')
    ? ['nestwright', ...packages.declared]
    : DECORATOR_PACKAGES.filter((one) => packages.has(one));
  const imports = entityImports(installed);
  const { source, warnings } = generateEntity(profile, {
    name: names.pascal,
    pk,
    database,
    imports,
  });

  app.notes.push(...profile.warnings, ...warnings);
  if (profile.rejectedCount > 0) {
    app.notes.push(`Rows that could not be read, and played no part: ${profile.rejectedCount}.`);
  }
  addEntity(app, folder, names, source);
  const rows = file.replace(/\.profile\.json$/, '.jsonl');
  // Without the binary, npx would look for a package of that name in the registry.
  const hasBinary = packages.has('nestwright') || packages.has('@nestwright/cli');
  const install = `npm install ${packages.specifierOf('@nestwright/cli')}`;
  const first = hasBinary ? 'a build' : `${install} and a build`;
  app.notes.push(
    `After ${first}, load the rows: npx nestwright import:entities ${names.pascal} ${rows}`,
  );
}
