import { readFileSync } from 'node:fs';
import { messageOf, NestwrightError } from '@nestwright/kit';
import { parseFile } from '../stores/parse-document';
import { isPlainObject } from '../types/json';

/** The entries of a YAML file with a list under `settings`. */
export function readDefinitionFile(file: string): unknown[] {
  try {
    const document = parseFile(readFileSync(file), 'yaml');
    const { settings, formatVersion = 1, ...rest } = isPlainObject(document) ? document : {};
    const [unknown] = Object.keys(rest);
    if (formatVersion !== 1) throw new Error('this release reads only formatVersion 1');
    if (!Array.isArray(settings)) throw new Error('it has no list under "settings"');
    if (unknown !== undefined) throw new Error(`it has the unknown key "${unknown}"`);
    return settings;
  } catch (cause) {
    throw new NestwrightError(
      'SETTINGS_DEFINITION_INVALID',
      `${file} cannot be read: ${messageOf(cause)}. Correct the file or its path.`,
      { cause },
    );
  }
}
