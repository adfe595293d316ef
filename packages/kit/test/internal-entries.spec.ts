import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { runInNewContext } from 'node:vm';
import { transformSync } from '@swc/core';

/** Runs a module and those beside it in a realm with none of Node's globals. */
function load(file: string, requirePackage: (id: string) => unknown) {
  const { code } = transformSync(readFileSync(file, 'utf8'), {
    jsc: { target: 'es2023', parser: { syntax: 'typescript' } },
    module: { type: 'commonjs' },
  });
  const exports: Record<string, (text: string) => unknown> = {};
  const require = (id: string): unknown =>
    id.startsWith('.') ? load(join(dirname(file), `${id}.ts`), requirePackage) : requirePackage(id);
  runInNewContext(code, { exports, require });
  return exports;
}

it('loads the pure entry without Nest, Node or any package', () => {
  const requested: string[] = [];
  const internal = load(join(__dirname, '../src/internal/index.ts'), (id) => requested.push(id));
  expect(requested).toEqual([]);
  expect(internal.parseBoolean?.('yes')).toBe(true);
});

it('loads the entry for files with nothing but Node', () => {
  const requested: string[] = [];
  load(join(__dirname, '../src/internal/files/index.ts'), (id) => requested.push(id));
  expect(requested).toContain('node:fs');
  expect(requested.filter((id) => !id.startsWith('node:'))).toEqual([]);
});
