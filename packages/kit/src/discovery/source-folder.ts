import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';

/**
 * The folder that one of the app's modules was compiled from, as its source map tells. Outside
 * production, templates and assets are read there: `nest start --watch` copies neither an edited file
 * nor a new module's. Undefined for a package, and where the source is not at hand.
 */
export function sourceFolderOf(dir: string): string | undefined {
  if (process.env.NODE_ENV === 'production' || /[\\/]node_modules[\\/]/.test(dir)) return undefined;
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
  return sourceFolderOf(dirname(process.argv[1] ?? '')) !== undefined;
}
