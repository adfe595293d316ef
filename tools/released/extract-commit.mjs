import { execFileSync, spawnSync } from 'node:child_process';
import { join } from 'node:path';

/** Writes the packages and the demo of a commit into `dir`. */
export function extractCommit(repository, commit, dir) {
  const git = (...args) => spawnSync('git', args, { cwd: repository, encoding: 'utf8' });
  if (git('cat-file', '-e', `${commit}^{commit}`).status !== 0) {
    const isShallow = git('rev-parse', '--is-shallow-repository').stdout?.trim() === 'true';
    throw new Error(
      isShallow
        ? `This clone is shallow, and lacks the released commit ${commit}. Run \`git fetch --unshallow\`.`
        : `The released commit ${commit} is not here. Run this in a full git clone, and check tools/released/commits.mjs.`,
    );
  }
  const archive = join(dir, 'commit.tar');
  const paths = ['packages', 'apps/demo', 'tsconfig.base.json'];
  execFileSync('git', ['archive', '--output', archive, commit, ...paths], { cwd: repository });
  execFileSync('tar', ['-xf', archive, '-C', dir]);
}
