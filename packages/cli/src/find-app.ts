import { existsSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { messageOf, NestwrightError } from '@nestwright/kit';
import { takeFlag } from '@nestwright/kit/internal';

const BUILT_MODULES = ['dist/app.module.js', 'dist/src/app.module.js'];

/** Takes `--app <file>` out of the arguments, wherever it stands before `--`. */
export function takeAppFlag(argv: readonly string[]): { file?: string; rest: string[] } {
  const { value: file, rest } = takeFlag(argv, '--app');
  if (file === '') {
    throw new NestwrightError(
      'CLI_APP_INVALID',
      '--app needs a file, as in --app dist/app.module.js.',
    );
  }
  return { file, rest };
}

interface Configuration {
  app?: string;
  envFile?: string | false;
}

/** What the package.json in `dir` says under `nestwright`. */
export function configurationIn(dir: string): Configuration {
  const manifest = resolve(dir, 'package.json');
  if (!existsSync(manifest)) return {};
  try {
    // npm allows a byte-order mark, which JSON.parse does not.
    const text = readFileSync(manifest, 'utf8').trimStart();
    return (JSON.parse(text) as { nestwright?: Configuration }).nestwright ?? {};
  } catch (cause) {
    const message = `Cannot read ${manifest}: ${messageOf(cause)}. Correct it, or name the app with --app.`;
    throw new NestwrightError('CLI_APP_INVALID', message, { cause });
  }
}

/** The root module of the built Nest app in `dir`: the one its package.json names, or Nest's usual. */
export function findBuiltApp(dir: string): string | undefined {
  const named = configurationIn(dir).app;
  const candidates = named ? [named] : BUILT_MODULES;
  return candidates.map((file) => resolve(dir, file)).find((file) => existsSync(file));
}
