import { resolve } from 'node:path';
import { isDirectory } from './list-files';

/**
 * Where a build copied one of a bundled module's folders. The Nest CLI copies to the folder of the
 * bundle and leaves off the source root, which only its configuration knows, so each is tried.
 */
export function copiedFolder(
  bundleDir: string,
  bundledFrom: string,
  name: string,
): string | undefined {
  const steps = bundledFrom.split('/');
  return steps
    .map((_, skipped) => resolve(bundleDir, ...steps.slice(skipped), name))
    .find(isDirectory);
}
