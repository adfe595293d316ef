import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { parseEnv } from 'node:util';
import { messageOf, NestwrightError } from '../errors/nestwright.error';
import { envOfMain, type EnvLoading } from './env-of-main';

type Variables = Record<string, string>;

/** The app's own dotenv if it has one, since Node reads some lines in another way. */
function parserFor(requireOfApp: NodeJS.Require): (text: string) => Variables {
  try {
    return (requireOfApp('dotenv') as { parse: (text: string) => Variables }).parse;
  } catch {
    return parseEnv as (text: string) => Variables;
  }
}

function read(file: string): string {
  try {
    return readFileSync(file, 'utf8').replace(/^\uFEFF/, '');
  } catch (cause) {
    const message = `Cannot read the variables in ${resolve(file)}: ${messageOf(cause)}. Correct --env-file or envFile.`;
    throw new NestwrightError('KIT_ENV_FILE', message, { cause });
  }
}

function load({ files, override, expand }: EnvLoading, appDir: string): void {
  const requireOfApp = createRequire(resolve(appDir, 'main.js'));
  for (const file of files) {
    const parsed = parserFor(requireOfApp)(read(file));
    for (const [name, value] of Object.entries(parsed))
      if (override || process.env[name] === undefined) process.env[name] = value;
    if (expand) (requireOfApp('dotenv-expand') as { expand(of: object): void }).expand({ parsed });
  }
}

/** Sets the variables of the file that was given, or else of those that the app's `main` loads. */
export function loadEnv(appDir: string, given: string | undefined): void {
  const ofMain = envOfMain(appDir);
  if (given !== undefined)
    return load({ files: [given], expand: ofMain !== 'computed' && ofMain.expand }, appDir);
  if (ofMain !== 'computed')
    return load({ ...ofMain, files: ofMain.files.filter((file) => existsSync(file)) }, appDir);
  process.stderr.write(
    "KIT_ENV_FILE: The app's main file computes the path of its variables, so none were loaded. " +
      'Name the file with --env-file.\n',
  );
}
