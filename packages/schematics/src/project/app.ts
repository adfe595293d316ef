import { posix } from 'node:path';
import { entityDatabase, type DatabaseKind } from '@nestwright/import';
import { NestwrightError } from '@nestwright/kit';
import type { GenerateOptions } from '../generate.types';
import { tablesBelow, type Table } from '../source/tables';
import { Files } from './files';
import { inside, quote } from './names';
import { isBundled, libraryRoots, nestConfig, sourceRootOf } from './nest-config';
import { Packages, type Manifest } from './packages';

const TEST_GLOBALS = ['afterEach', 'beforeEach', 'describe', 'expect', 'it'];

/** The app that a generator works in: how it is set up, and the changes so far. */
export class App {
  readonly files: Files;
  readonly packages: Packages;
  readonly manifest: Manifest;
  readonly options: GenerateOptions;
  readonly sourceRoot: string;
  readonly esm: boolean;
  readonly vitest: boolean;
  /** Whether kit modules cannot find their files at run time. */
  readonly wantsIndex: boolean;
  readonly database: DatabaseKind;
  readonly notes: string[] = [];

  constructor(root: string, options: GenerateOptions) {
    this.files = new Files(root, options.force);
    const manifest = this.files.readJson<Manifest>('package.json');
    if (!manifest) {
      throw new NestwrightError(
        'GENERATE_APP_INVALID',
        `${root} has no package.json. Generate in the folder of a Nest app.`,
      );
    }
    const config = nestConfig(this.files);
    const defaults = config.generateOptions ?? {};
    this.manifest = manifest;
    this.packages = new Packages(root, manifest);
    this.options = {
      ...options,
      spec: options.spec ?? (defaults.spec !== false && this.packages.has('@nestjs/testing')),
      specFileSuffix: options.specFileSuffix ?? defaults.specFileSuffix,
      flat: options.flat ?? defaults.flat,
    };
    this.sourceRoot = inside('.', options.sourceRoot ?? sourceRootOf(config, options.project));
    this.esm = manifest.type === 'module';
    const runner = /\b(vitest|jest)\b/.exec(manifest.scripts?.test ?? '')?.[1];
    this.vitest = runner ? runner === 'vitest' : this.packages.declared.includes('vitest');
    this.wantsIndex = options.index ?? (this.vitest || isBundled(config));
    this.database = options.database ?? entityDatabase(this.packages.declared) ?? 'sqlite';
  }

  /** The name that the user gave, and the folder that it goes in. */
  target(example: string): { name: string; folder: string } {
    const { name, path = '' } = this.options;
    if (!name) {
      throw new NestwrightError('GENERATE_OPTIONS_INVALID', `Give a name, such as ${example}.`);
    }
    const slashed = name.replaceAll('\\', '/');
    const folder = inside(this.sourceRoot, path, posix.dirname(slashed));
    return { name: posix.basename(slashed), folder };
  }

  /** The tables that the app declares, those in `folder` first. A monorepo's libraries count. */
  tables(folder: string): Table[] {
    return tablesBelow(this.files, [
      folder,
      this.sourceRoot,
      ...libraryRoots(nestConfig(this.files)),
    ]);
  }

  /** How the file `from` imports the file `to`. */
  specifier(from: string, to: string): string {
    const way = posix.relative(posix.dirname(from), to).replace(/\.ts$/, this.esm ? '.js' : '');
    return way.startsWith('../') ? way : `./${way}`;
  }

  /** The line by which the file `from` imports a name from the file `to`. */
  importLine(name: string, from: string, to: string): string {
    return `import { ${name} } from ${quote(this.specifier(from, to))};`;
  }

  /** Writes the spec of a file, unless specs are off. */
  createSpec(file: string, source: () => string, suffix = this.specSuffix()): void {
    if (!this.options.spec) return;
    let text = source();
    if (this.vitest) {
      const used = TEST_GLOBALS.filter((name) => new RegExp(`\\b${name}\\(`).test(text));
      text = text.replace(
        /^(?=import .* from '\.)/m,
        `import { ${used.join(', ')} } from 'vitest';\n`,
      );
    }
    this.files.create(file.replace(/ts$/, `${suffix}.ts`), text);
  }

  private specSuffix(): string {
    const { specFileSuffix = 'spec' } = this.options;
    if (/^([\w-]+\.)*(spec|test|e2e-spec)$/.test(specFileSuffix)) return specFileSuffix;
    throw new NestwrightError(
      'GENERATE_OPTIONS_INVALID',
      `A kit module would load a file *.${specFileSuffix}.ts as code. End the suffix in spec or test.`,
    );
  }
}
