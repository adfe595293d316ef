// Does what the code blocks of a page of the manual say.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { root } from '../workspace.mjs';

/** The blocks of a page, or of its part above the heading `until`. */
export function blocksOf(page, until) {
  const [text] = readFileSync(join(root, 'docs', page), 'utf8').split(`\n## ${until}\n`);
  return [...text.matchAll(/^```(\w+)\n([^]*?)^```$/gm)].map(([, kind, code]) => ({ kind, code }));
}

/** In what a page shows, `…` stands for anything, and white space does not count. */
function shows(output, shown) {
  const parts = shown.replace(/\s/g, '').split('…');
  const pattern = parts.map((part) => part.replace(/[^\w]/g, '\\$&')).join('.*');
  return new RegExp(pattern).test(output.replace(/\s/g, ''));
}

/** Applies one hunk to the file in its first line. What it keeps or removes must be there once. */
function applyDiff(cwd, code) {
  const [header, ...lines] = code.trimEnd().split('\n');
  const file = join(cwd, header.replace('// ', ''));
  const without = (sign) =>
    lines.flatMap((line) => (line.startsWith(sign) ? [] : `${line.slice(1)}\n`)).join('');
  const parts = readFileSync(file, 'utf8').split(without('+'));
  if (parts.length !== 2) throw new Error(`This fits ${parts.length - 1} places:\n${code}`);
  writeFileSync(file, parts.join(without('-')));
}

/**
 * `sh` is run, and `npm start` is left running. `ts` is saved under the path in its first line,
 * and `diff` is applied there. `json` and `text` must be in what the block before printed.
 * `adapt` fits a block to the app.
 */
export async function follow(shell, blocks, adapt) {
  let script = '';
  let output = '';
  for (const block of blocks) {
    const code = adapt(block.code);
    if (block.kind === 'ts') {
      writeFileSync(join(shell.cwd, /^\/\/ (\S+)/.exec(code)[1]), code);
    } else if (block.kind === 'diff') {
      applyDiff(shell.cwd, code);
    } else if (block.kind !== 'sh') {
      // A changed setting takes a moment to reach the server.
      if (!shows(output, code) && script.includes('curl')) {
        output = await sleep(2000).then(() => shell.run(script));
      }
      if (!shows(output, code)) throw new Error(`${script}\nprinted\n${output}\nand not\n${code}`);
    } else if (code.trim() === 'npm start') {
      await shell.serve(code, /successfully started/);
    } else {
      output = await shell.run((script = code));
    }
  }
}
