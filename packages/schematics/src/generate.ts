import { resolve } from 'node:path';
import { NestwrightError } from '@nestwright/kit';
import type { GenerateOptions, GenerateResult } from './generate.types';
import { GENERATORS, type GeneratorName } from './generator-names';
import { admin } from './generators/admin';
import { command } from './generators/command';
import { entity } from './generators/entity';
import { entityFromFile } from './generators/entity-from-file';
import { importListener } from './generators/import-listener';
import { kitModule, uxModule } from './generators/kit-module';
import { pixieWorkflow } from './generators/pixie-workflow';
import { resource } from './generators/resource';
import { settings } from './generators/settings';
import { setup } from './generators/setup';
import { App } from './project/app';
import { declarePackages } from './project/declare-packages';
import { writeChanges } from './project/write-changes';

const generators: Record<GeneratorName, (app: App) => void | Promise<void>> = {
  setup,
  'kit-module': kitModule,
  'ux-module': uxModule,
  command,
  settings,
  entity,
  'entity-from-file': entityFromFile,
  resource,
  'import-listener': importListener,
  'pixie-workflow': pixieWorkflow,
  admin,
};

/** Runs a generator in a Nest app. It writes all of its changes or none. */
export async function generate(
  generator: GeneratorName,
  options: GenerateOptions = {},
): Promise<GenerateResult> {
  if (!GENERATORS.includes(generator)) {
    throw new NestwrightError(
      'GENERATE_OPTIONS_INVALID',
      `There is no generator "${generator}". Use one of ${GENERATORS.join(', ')}.`,
    );
  }
  const app = new App(resolve(options.cwd ?? '.'), options);
  await generators[generator](app);
  app.packages.assertInstalled();
  declarePackages(app);
  const changes = await app.files.changes();
  if (!options.dryRun) await writeChanges(app.files.root, changes);
  return { changes, notes: app.notes };
}
