import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { after, describe, it } from 'node:test';
import { pathToFileURL } from 'node:url';
import { apiBreaks } from './api-breaks.mjs';
import { extractCommit } from './extract-commit.mjs';

const temp = realpathSync(mkdtempSync(join(tmpdir(), 'nw-released-')));
after(() => rmSync(temp, { recursive: true, force: true }));

function write(file, text) {
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, text);
  return file;
}

// In each declaration, «released→today» marks the change.
const TAKES = 'export declare function use(value: A): void;';
const GIVES = 'export declare function get(): A;';
const HARMLESS = {
  'a new export': 'export declare const a: 1; «→export declare const b: 2;»',
  'a new optional parameter': 'export declare function f(a: string«→, b?: number»): void;',
  'a wider parameter': 'export declare class A { m(a: string«→ | number»): void }',
  'a narrower result': 'export declare function f(): string« | null→»;',
  'a new overload':
    '«→export declare function f(a: number): number;» export declare function f(a: string): string;',
  'a new optional input': `export interface A { a: string; «→b?: number» } ${TAKES}`,
  'a wider input': `export type A = 'a'«→ | 'b'»; ${TAKES}`,
  'a longer list behind an input': `declare const L: readonly ['a'«→, 'b'»]; export type A = (typeof L)[number]; ${TAKES} export {};`,
  'a wider option': 'export declare class ShopOptions { size: number«→ | string» }',
  'a new property of a result': `export interface A { a: string; «→b: number» } ${GIVES}`,
  'a new optional method to implement': 'export interface A { m(): void; «→n?(): void» }',
  'more for an implementation to use':
    'export interface Io { a(): void; «→b(): void» } export interface A { run(io: Io): void }',
  'other private members': `export declare class A { private «a→b»; protected p(): this; m(other: A): this } ${TAKES}`,
  'a new method of a base class':
    'export declare abstract class A<T = string> { abstract m(a: T): T; «→n(): void» }',
  'a member that moves to a base class':
    '«→declare class B { m(): void }» export declare class A «{ m(): void }→extends B {}»',
  'a renamed type that is not exported':
    'interface «B→C» { a: 1 } export declare function f(b: «B→C»): «B→C»;',
  'a conditional type that stays': `export type A<T> = T extends string ? [T] : { [K in keyof T]: A<T[K]> }; export declare function f<T>(a: A<T>): A<T>;`,
};
const BREAKING = {
  'a removed export': 'export declare const a: 1; «export declare const b: 2;→»',
  'a class that becomes a type': 'declare class A {} export «→type» { A };',
  'a new required parameter': 'export declare function f(a: string«→, b: number»): void;',
  'a removed parameter': 'export declare function f(a: string«, b?: number→»): void;',
  "a method's narrower parameter": 'export declare class A { m(a: string« | number→»): void }',
  "a constructor's narrower parameter":
    'export declare class A { constructor(a: string« | number→») }',
  'a constructor that comes to need something':
    'export declare class A { «→constructor(a: string)» }',
  'a wider result': 'export declare class A { static m(): string«→ | null» }',
  'a result that becomes a promise': 'export declare function f(): «string→Promise<string>»;',
  'a removed overload': 'export declare class A { «m(a: number): number;→» m(a: string): string }',
  'a removed optional input': `export interface A { a?: string; «b?: number→» } ${TAKES}`,
  'a removed inline option': 'export declare function f(options?: { a?: 1; «b?: 2→» }): void;',
  'a new required input': `export interface A { a: string; «→b: number» } ${TAKES}`,
  'a shorter list behind an input': `declare const L: readonly ['a'«, 'b'→»]; export type A = (typeof L)[number]; ${TAKES} export {};`,
  'a narrower input': `export type A = 'a'« | 'b'→»; ${TAKES}`,
  'a narrower option': 'export declare class ShopOptions { size?: number« | string→» }',
  'a wider union in a result': `export type A = 'a'«→ | 'b'»; ${GIVES}`,
  'a property of a result that becomes optional': `export interface A { a«→?»: string } ${GIVES}`,
  'a change in a type that is not exported': `interface A { a: «string→number» } ${GIVES}`,
  'a new method to implement': 'export interface A { m(): void; «→n(): void» }',
  'more for an implementation to handle': `export interface A { m(a: string«→ | number»): void } ${TAKES}`,
  'less for a callback to use':
    'export interface A { a: 1; «b: 2→» } export declare function on(f: (a: A) => void): void;',
  'a new abstract member': 'export declare abstract class A { «→abstract n(): void» }',
  'a narrower result to implement':
    'export declare abstract class A { abstract m(): string« | null→» }',
  'a removed protected member': 'export declare class A { «protected→private» m(): void }',
  "a protected method's narrower parameter":
    'export declare class A { protected m(a: string« | number→»): void }',
  'a member that becomes protected': 'export declare class A { «→protected» m(): void }',
  'a property that becomes read-only': 'export declare class A { «→readonly» a: string }',
  'a class that becomes abstract': 'export declare «→abstract» class A { a: 1 }',
  'a lost base class': 'export declare class A «extends Error→» {}',
  'a narrower type parameter': 'export interface A<T«→ extends string»> { a: T }',
  'a type parameter that loses its default': 'export interface A<T« = string→»> { a: T }',
  "an enum's other value": 'export declare enum A { One = «1→2» }',
};

describe('the check of types', () => {
  const cases = Object.entries({ ...HARMLESS, ...BREAKING });
  const side = (name, version) => {
    const dir = join(temp, name);
    const entries = cases.map(([, text], index) => [
      `case${index}`,
      write(
        join(dir, `case${index}`, 'index.d.ts'),
        `${text.replace(/«(.*?)→(.*?)»/g, version)}\nexport {};`,
      ),
    ]);
    return { dir, entries: new Map(entries) };
  };
  const [released, today] = [side('released', '$1'), side('today', '$2')];
  released.entries.set('lost', released.entries.get('case0'));
  released.entries.set('case0/internal', released.entries.get('case0'));
  const problems = apiBreaks(released, today);

  cases.forEach(([name], index) => {
    const found = problems.filter((problem) => problem.startsWith(`case${index}:`));
    if (name in HARMLESS) it(`passes ${name}`, () => assert.deepEqual(found, []));
    else it(`reports ${name}`, () => assert.notDeepEqual(found, []));
  });

  it('reports a lost entry, unless it was internal', () => {
    assert.deepEqual(
      problems.filter((problem) => !/^case\d+:/.test(problem)),
      ['lost is gone'],
    );
  });

  it('passes all of those declarations where they stay the same', () => {
    assert.deepEqual(apiBreaks(side('first', '$1'), side('second', '$1')), []);
  });
});

describe('extracting a release', () => {
  const origin = join(temp, 'origin');
  const identity = ['-c', 'user.name=Test', '-c', 'user.email=test@example.org'];
  const git = (...args) =>
    execFileSync('git', [...identity, ...args], { cwd: origin, encoding: 'utf8' });
  for (const file of ['packages/a', 'apps/demo/a', 'tsconfig.base.json'])
    write(join(origin, file), '');
  git('init', '--quiet');
  git('add', '.');
  git('commit', '--quiet', '--message', 'Release');
  const commit = git('rev-parse', 'HEAD').trim();
  git('rm', '--quiet', 'packages/a');
  git('commit', '--quiet', '--message', 'Later');

  it('gives the files as they were', () => {
    extractCommit(origin, commit, temp);
    assert(existsSync(join(temp, 'packages/a')));
  });

  it('says what to do in a shallow clone', () => {
    git('clone', '--quiet', '--depth', '1', pathToFileURL(origin).href, join(temp, 'shallow'));
    assert.throws(
      () => extractCommit(join(temp, 'shallow'), commit, temp),
      /git fetch --unshallow/,
    );
  });
});
