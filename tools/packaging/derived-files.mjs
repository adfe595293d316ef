// What follows from the packages' own manifests, and is committed because npm reads it from there.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../workspace.mjs';
import { readJson, requiredPeers } from './packages.mjs';

const json = (value) => `${JSON.stringify(value, null, 2)}\n`;
const sorted = (entries) =>
  Object.fromEntries(entries.sort(([a], [b]) => a.localeCompare(b, 'en')));

/**
 * The packages, and also what they depend on. That keeps those at the top of node_modules: one that
 * npm nests in a workspace is bundled in a place where its package cannot find it.
 */
function rootDependencies(manifests) {
  const theirs = manifests
    .flatMap(({ dependencies = {} }) => Object.entries(dependencies))
    .sort(([, a], [, b]) => a.localeCompare(b, 'en', { numeric: true }));
  return sorted([...theirs, ...manifests.map(({ name, version }) => [name, version])]);
}

/** npm installs no peer for a bundled package, so the root package repeats them all. */
function rootManifest(manifests) {
  const ranges = new Map();
  for (const { name, peerDependencies = {} } of manifests) {
    for (const [peer, range] of Object.entries(peerDependencies)) {
      if ((ranges.get(peer) ?? range) !== range) {
        throw new Error(`${name} wants ${peer}@${range}, and others ${ranges.get(peer)}. Use one.`);
      }
      ranges.set(peer, range);
    }
  }
  const dependencies = rootDependencies(manifests);
  const required = new Set(manifests.flatMap(requiredPeers));
  const optional = [...ranges.keys()].filter((peer) => !required.has(peer));
  return {
    ...readJson(join(root, 'package.json')),
    dependencies,
    bundleDependencies: Object.keys(dependencies),
    peerDependencies: sorted([...ranges]),
    peerDependenciesMeta: sorted(optional.map((peer) => [peer, { optional: true }])),
  };
}

/** Under `module: commonjs`, as in older Nest apps, TypeScript does not read `exports`. */
function withTypesVersions({ manifest, allEntries }) {
  const subpaths = allEntries
    .filter(({ subpath }) => subpath !== '.')
    .map(({ subpath, types }) => [subpath.slice(2), [types]]);
  const typesVersions = subpaths.length > 0 ? { '*': Object.fromEntries(subpaths) } : undefined;
  return { ...manifest, typesVersions };
}

/** Packages share internal entries, which may change in any version, so they pin each other. */
function withExactVersions(manifest, versions) {
  const pinned = ['dependencies', 'peerDependencies', 'devDependencies']
    .filter((field) => manifest[field])
    .map((field) => {
      const ranges = Object.entries(manifest[field]);
      const exact = ranges.map(([name, range]) => [name, versions.get(name) ?? range]);
      return [field, Object.fromEntries(exact)];
    });
  return { ...manifest, ...Object.fromEntries(pinned) };
}

/** Each file's path in the workspace, and what it must hold. */
export function derivedFiles(packages) {
  const licence = readFileSync(join(root, 'LICENSE'), 'utf8');
  const versions = new Map(packages.map(({ manifest }) => [manifest.name, manifest.version]));
  const manifests = packages.map((found) => withExactVersions(withTypesVersions(found), versions));
  return [
    ['package.json', json(rootManifest(manifests))],
    ...packages.flatMap(({ folder }, at) => [
      [`packages/${folder}/package.json`, json(manifests[at])],
      [`packages/${folder}/LICENSE`, licence],
    ]),
  ];
}
