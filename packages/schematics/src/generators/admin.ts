import { posix } from 'node:path';
import { NestwrightError } from '@nestwright/kit';
import type { App } from '../project/app';
import { rootModule } from '../project/find-module';
import { classEntry } from '../project/host-module';
import { namesOf } from '../project/names';
import { createRootSpec } from '../project/root-spec';
import { callsOf, classesOf, decoratorsOf, parse } from '../source/syntax';
import { AUTHORIZE, moduleSource, specSource } from './admin.sources';
import { ensureDataSource } from './data-source';

const DEFAULT_NAME = 'back-office';
const EXPORTS_PUBLIC = /^export (const|function) Public\b/m;

/** The text of each of the app's source files, by path. */
type Sources = Map<string, string>;

function entityNamesIn(text: string): string[] {
  if (!text.includes('Entity')) return [];
  const classes = classesOf(text)
    .filter((type) => decoratorsOf(type).has('Entity') && /\bexport class\b/.test(type.getText()))
    .flatMap(({ name }) => name?.text ?? []);
  const schemas = text.match(/(?<=^export const )[\w$]+(?=[^=]*= new EntitySchema\b)/gm) ?? [];
  return [...classes, ...schemas];
}

/** The file of each entity that is exported by name. */
function entitiesIn(app: App, sources: Sources): Map<string, string> {
  const found = new Map<string, string>();
  for (const [file, text] of sources) {
    for (const name of entityNamesIn(text)) {
      if (found.has(name)) app.notes.push(`A second ${name}, in ${file}, is not in the list.`);
      else found.set(name, file);
    }
  }
  return found;
}

const fileWhere = (sources: Sources, matches: (text: string) => boolean): string | undefined =>
  [...sources].find(([, text]) => matches(text))?.[0];

/** The file that gives a module its options, which only one may do. */
function configuredIn(sources: Sources, module: string): string | undefined {
  const callee = new RegExp(`^${module}\\.forRoot(Async)?$`);
  return fileWhere(
    sources,
    (text) =>
      text.includes(module) &&
      callsOf(parse(text), callee).some((call) => call.arguments.length > 0),
  );
}

/** Writes a module with the admin, the list of the app's entities, and a login to fill in. */
export function admin(app: App): void {
  const { files, packages, notes } = app;
  const { name, folder } = app.options.name
    ? app.target(DEFAULT_NAME)
    : { name: DEFAULT_NAME, folder: app.sourceRoot };
  const { kebab, pascal } = namesOf(name, 'module');
  const className = `${pascal}Module`;
  // In a folder of its own even with --flat: a second module beside the root one would confuse.
  const file = posix.join(folder, kebab, `${kebab}.module.ts`);
  const others = files.sourcesBelow(app.sourceRoot).filter((path) => path !== file);
  const sources: Sources = new Map(others.map((path) => [path, files.read(path) ?? '']));

  const configured = ['LoginModule', 'AdminModule'].find((one) => configuredIn(sources, one));
  if (configured) {
    throw new NestwrightError(
      'GENERATE_APP_INVALID',
      `${configuredIn(sources, configured)} already gives ${configured} options. Remove that ` +
        'call, generate again, and move its options to the new module.',
    );
  }

  const entities = entitiesIn(app, sources);
  if (entities.size === 0) ensureDataSource(app);
  const ui = packages.ours('ui');
  const uiFile = configuredIn(sources, 'UiModule');
  const publicFile = fileWhere(sources, (text) => EXPORTS_PUBLIC.test(text));
  const decorators = publicFile
    ? 'decorators: [Public()],'
    : '// Under a global login guard, add the decorator that it skips: decorators: [Public()],';
  const access = `\n      ${AUTHORIZE}\n      ${decorators}\n    `;
  const list = `entities: [${[...entities.keys()].join(', ')}]`;
  if (uiFile) {
    notes.push(
      `${uiFile} configures UiModule, so the new check holds for the admin alone.` +
        (publicFile
          ? ' Unless UiModule has decorators: [Public()], give them to LoginModule.'
          : ''),
    );
  }

  files.create(
    file,
    moduleSource({
      className,
      importLines: [
        `import { AdminModule } from '${packages.ours('admin')}';`,
        ...(uiFile ? [] : [`import { UiModule } from '${ui}';`]),
        `import { LoginModule } from '${ui}/login';`,
        ...(publicFile ? [app.importLine('Public', file, publicFile)] : []),
        ...[...entities].map(([entity, from]) => app.importLine(entity, file, from)),
      ],
      before: uiFile ? [] : [`UiModule.forRoot({${access}})`],
      after: [
        uiFile
          ? `AdminModule.forRoot({\n      ${list},${access}})`
          : `AdminModule.forRoot({ ${list} })`,
      ],
    }),
  );
  createRootSpec(app, file, (rootImport, root) =>
    specSource(packages.ours('kit'), rootImport, root),
  );
  rootModule(app).add('imports', classEntry(className, file));
  notes.push(
    `Nobody can log in until you fill in verify and findUser in ${file}. Then set LOGIN_SECRET ` +
      '(`openssl rand -hex 32` makes one), and open /admin.',
  );
}
