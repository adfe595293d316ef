import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join, resolve, sep } from 'node:path';

const mayUseSource = (dir: string): boolean =>
  process.env.NODE_ENV !== 'production' && !/[\\/]node_modules([\\/]|$)/.test(dir);

/** A bundle need not have a source map, so it counts by the project whose `dist` it is in. */
const isBuildOfThisProject = (dir: string): boolean =>
  (dir + sep).startsWith(resolve('dist') + sep) &&
  existsSync('nest-cli.json') &&
  ['src', 'apps'].some((folder) => existsSync(folder));

/**
 * The folder that one of the app's modules was compiled from, as it or its source map tells. Outside
 * production, templates and assets are read there: `nest start --watch` copies neither an edited file
 * nor a new module's. Undefined for a package, and where the source is not at hand.
 */
export function sourceFolderOf(dir: string, bundledFrom?: string): string | undefined {
  if (!mayUseSource(dir)) return undefined;
  if (bundledFrom && isBuildOfThisProject(dir)) return resolve(bundledFrom);
  try {
    const map = readdirSync(dir).find((name) => /\.module\.[cm]?js\.map$/.test(name));
    if (!map) return undefined;
    const { sourceRoot = '', sources } = JSON.parse(readFileSync(join(dir, map), 'utf8')) as {
      sourceRoot?: string;
      sources: [string];
    };
    const source = resolve(dir, sourceRoot, sources[0]);
    return existsSync(source) ? dirname(source) : undefined;
  } catch {
    // The build's own copy serves then.
    return undefined;
  }
}

/** Whether the app is being developed: it runs outside production, and its source is at hand. */
export function runsBesideSource(): boolean {
  const dir = dirname(process.argv[1] ?? '');
  return mayUseSource(dir) && (isBuildOfThisProject(dir) || sourceFolderOf(dir) !== undefined);
}
