// Fails if today's packages would break a program that was written for a release: by their types,
// or by how that release's demo runs on them.
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { workspacePackages } from './packaging/packages.mjs';
import { apiBreaks } from './released/api-breaks.mjs';
import { RELEASED_COMMITS } from './released/commits.mjs';
import { extractCommit } from './released/extract-commit.mjs';
import { emitReleasedTypes } from './released/released-types.mjs';
import { runDemo } from './released/run-demo.mjs';
import { BUILD_PACKAGES, nx, root } from './workspace.mjs';

function todaysTypes() {
  const entries = workspacePackages().flatMap(({ dir, allEntries }) =>
    allEntries.map(({ id, types }) => [`@nestwright/${id}`, join(dir, types)]),
  );
  return { dir: join(root, 'packages'), entries: new Map(entries) };
}

async function problemsOf(commit) {
  // Inside the workspace, so that its imports find today's packages and their dependencies.
  mkdirSync(join(root, 'var'), { recursive: true });
  const dir = mkdtempSync(join(root, 'var', 'released-'));
  try {
    extractCommit(root, commit, dir);
    const demo = runDemo(dir).then(
      () => [],
      (error) => [`The released demo fails. ${error.message}`],
    );
    const api = Promise.resolve().then(() => apiBreaks(emitReleasedTypes(dir), todaysTypes()));
    await Promise.allSettled([api, demo]);
    return [...(await api), ...(await demo)];
  } catch (error) {
    return [error.message];
  } finally {
    rmSync(dir, { recursive: true, force: true });
  }
}

nx(BUILD_PACKAGES);
for (const commit of RELEASED_COMMITS) {
  const problems = await problemsOf(commit);
  for (const problem of problems) console.error(`${problem}\n`);
  console.log(`Release ${commit.slice(0, 7)}: ${problems.length} problems`);
  if (problems.length > 0) process.exitCode = 1;
}
