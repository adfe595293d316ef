import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../workspace.mjs';

export const readJson = (file) => JSON.parse(readFileSync(file, 'utf8'));

/**
 * Each folder in packages/, with its manifest and its public entries, such as `kit` and
 * `kit/typeorm`. `allEntries` also has the internal ones, which only our own packages import.
 */
export function workspacePackages() {
  return readdirSync(join(root, 'packages'))
    .map((folder) => ({ folder, dir: join(root, 'packages', folder) }))
    .filter(({ dir }) => existsSync(join(dir, 'package.json')))
    .map(({ folder, dir }) => {
      const manifest = readJson(join(dir, 'package.json'));
      const allEntries = Object.entries(manifest.exports)
        .filter(([, target]) => target.types)
        .map(([subpath, { types }]) => ({ id: folder + subpath.slice(1), subpath, types }));
      const entries = allEntries.filter(({ subpath }) => !/^\.\/internal(\/|$)/.test(subpath));
      return { folder, dir, manifest, entries, allEntries };
    });
}

/** The peers that a package cannot do without. */
export const requiredPeers = ({ peerDependencies = {}, peerDependenciesMeta = {} }) =>
  Object.keys(peerDependencies).filter((name) => !peerDependenciesMeta[name]?.optional);

/** Where `npm run pack` puts a package. */
export const tarballOf = ({ folder, manifest }) =>
  join(root, 'dist', 'packages', `nestwright-${folder}-${manifest.version}.tgz`);
