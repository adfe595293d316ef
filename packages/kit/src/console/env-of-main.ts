// A command cannot run `main.ts`, which would start the server, so it reads what that file does.
// To load `.env` in any case would be wrong: it would win over the `envFilePath` of a ConfigModule.
import { readFileSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';

/** How an app loads its variables. */
export interface EnvLoading {
  files: string[];
  override?: boolean;
  expand?: boolean;
}

const EXTENSIONS = ['.js', '.cjs', '.mjs', '.ts'];
const COMMENT = /^\s*\/\/.*$|^\s*\/\*[^]*?\*\//gm;
const RELATIVE_IMPORT = /(?:require\(|import\s*\(?|from)\s*['"](\.{1,2}\/[^'"]+)['"]/g;
const LOADER = /['"](?:@dotenvx\/)?dotenvx?(?:\/config(?:\.js)?)?['"]|\bloadEnvFile\b/;
/** The argument of `loadEnvFile()`, or the `path` of dotenv's `config()`, as tsc writes them too. */
const PATH =
  /\bloadEnvFile\)?\(\s*([^)\s][^;\n]*)|\bconfig\)?\(\s*\{[^}]*?\bpath\b:?\s*(\[[^\]]*\]|[^;\n]*)/;
const LITERAL_PATHS = /^(?:(['"])[^'"]+\1|\[\s*(?:(['"])[^'"]+\2\s*,?\s*)+\])(?=\s*(?:[,})]|$))/;
/** As in `join(__dirname, '../.env')`. */
const JOINED_DEFAULT = /^[^?|+`]*['"](?:\.{0,2}\/)*\.env['"]\s*\)/;

function sourceAt(path: string): string | undefined {
  const stem = path.replace(/\.[cm]?js$/, '');
  const file = [stem, join(stem, 'index')]
    .flatMap((one) => EXTENSIONS.map((extension) => one + extension))
    .find((one) => statSync(one, { throwIfNoEntry: false })?.isFile());
  return file && readFileSync(file, 'utf8').replace(COMMENT, '');
}

/** Undefined for a path that only running the code would give. */
function filesIn(source: string): string[] | undefined {
  const [, argument, option] = PATH.exec(source) ?? [];
  const path = argument ?? option;
  if (path === undefined) return [process.env.DOTENV_CONFIG_PATH ?? '.env'];
  const literals = LITERAL_PATHS.exec(path)?.[0];
  if (literals) return [...literals.matchAll(/['"]([^'"]+)['"]/g)].map(([, file = '']) => file);
  return JOINED_DEFAULT.test(path) ? ['.env'] : undefined;
}

/** What the `main` file in or above `dir` loads, itself or through a file that it imports. */
export function envOfMain(dir: string): EnvLoading | 'computed' {
  const home = [dir, dirname(dir)].find((one) => sourceAt(join(one, 'main')) !== undefined);
  if (home === undefined) return { files: ['.env'] };

  const main = sourceAt(join(home, 'main')) ?? '';
  const imported = [...main.matchAll(RELATIVE_IMPORT)]
    // A command loads the app's modules anyway.
    .filter(([, path = '']) => !/\.module(\.[cm]?js)?$/.test(path))
    .map(([, path = '']) => sourceAt(resolve(home, path)) ?? '');
  const source = [main, ...imported].find((one) => LOADER.test(one));
  if (source === undefined) return { files: [] };

  const files = filesIn(source);
  if (!files) return 'computed';
  const override = /\boverride:\s*true\b/.test(source);
  return { files, override, expand: source.includes('dotenv-expand') };
}
