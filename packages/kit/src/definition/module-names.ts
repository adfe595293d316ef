import { existsSync, readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { kebabCase } from '../internal/names';

/** `BadBotModule` gives `BadBot`. */
export function shortName(className: string): string {
  return className.replace(/(?<=.)Module$/, '');
}

/** `BadBotModule` gives `bad-bot`, and `HTMLReportModule` gives `html-report`. */
export function moduleSlug(className: string): string {
  return kebabCase(shortName(className), 'ascii');
}

/**
 * The name of the package whose main folder is `dir`. A module deeper in the tree, such as an
 * app's `src/claims`, shares its package with others and so cannot go by its name.
 */
export function packageNameAt(dir: string): string | undefined {
  const roots = ['src', 'dist', 'lib'].includes(basename(dir)) ? [dir, dirname(dir)] : [dir];
  return roots
    .map((root) => join(root, 'package.json'))
    .filter((file) => existsSync(file))
    .map((file) => (JSON.parse(readFileSync(file, 'utf8')) as { name?: string }).name)
    .find(Boolean);
}
