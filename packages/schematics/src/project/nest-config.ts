import { posix } from 'node:path';
import { NestwrightError } from '@nestwright/kit';
import type { Files } from './files';

const CONFIG_FILES = ['nest-cli.json', '.nestcli.json', '.nest-cli.json', 'nest.json'];
const COPIED = ['**/templates/**/*', '**/assets/**/*'];

interface NestProject {
  type?: string;
  sourceRoot?: string;
  entryFile?: string;
  compilerOptions?: {
    assets?: (string | { include?: string })[];
    deleteOutDir?: boolean;
    webpack?: boolean;
    builder?: string | { type?: string };
  };
}

interface NestConfig extends NestProject {
  projects?: Record<string, NestProject>;
  generateOptions?: { spec?: unknown; specFileSuffix?: string; flat?: boolean };
}

const configFile = (files: Files): string =>
  CONFIG_FILES.find((file) => files.read(file) !== undefined) ?? 'nest-cli.json';

export const nestConfig = (files: Files): NestConfig =>
  files.readJson<NestConfig>(configFile(files)) ?? {};

export const updateNestConfig = (files: Files, change: (config: NestConfig) => void): void =>
  files.updateJson(configFile(files), change);

export function sourceRootOf({ sourceRoot, projects = {} }: NestConfig, project?: string): string {
  if (project === undefined) return sourceRoot ?? 'src';
  if (Object.hasOwn(projects, project)) return projects[project]?.sourceRoot ?? 'src';
  throw new NestwrightError(
    'GENERATE_OPTIONS_INVALID',
    `nest-cli.json has no project "${project}". It has ${Object.keys(projects).join(', ') || 'none'}.`,
  );
}

export function libraryRoots({ projects = {} }: NestConfig): string[] {
  return Object.values(projects).flatMap(
    ({ type, sourceRoot }) => (type === 'library' && sourceRoot) || [],
  );
}

export function isBundled(config: NestConfig): boolean {
  return [config, ...Object.values(config.projects ?? {})].some(({ compilerOptions = {} }) => {
    const { webpack, builder } = compilerOptions;
    return webpack || /pack$/.test((typeof builder === 'object' ? builder.type : builder) ?? '');
  });
}

/** Makes `nest build` copy the templates and assets of the modules below `sourceRoot`. */
export function copyAtBuild(files: Files, sourceRoot: string): void {
  updateNestConfig(files, (config) => {
    // An app's bundle takes in a library's code, and only the app's own source root is searched.
    const isInlined = isBundled(config) && libraryRoots(config).includes(sourceRoot);
    const from = isInlined ? posix.relative(sourceRootOf(config), sourceRoot) : '';
    const wanted = COPIED.map((glob) => posix.join(from, glob));
    // A project's own list replaces the shared one.
    const own = Object.values(config.projects ?? {}).filter((one) => one.compilerOptions?.assets);
    for (const project of [config, ...own]) {
      const assets = ((project.compilerOptions ??= {}).assets ??= []);
      const globs = assets.map((asset) => (typeof asset === 'string' ? asset : asset.include));
      assets.push(...wanted.filter((glob) => !globs.includes(glob)));
    }
  });
}
