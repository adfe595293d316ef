import { messageOf, NestwrightError } from '@nestwright/kit';
import { decodeDocument } from '@nestwright/kit/internal';
import { isPlainObject } from '../types/json';
import { parseJsonFile } from '../types/json-text';
import { parseYamlFile } from '../types/yaml';
import { isMisplaced, meantPlaceKey, unknownKeysOf } from './section-keys';
import { addressKey } from './sections';
import { FORMAT_VERSION, type DocumentFormat, type SettingsDocument } from './settings-document';
import type { Section } from './settings-store';

const DOCUMENT_KEYS = ['formatVersion', 'sections', 'history'];

const quoted = (keys: readonly string[]): string =>
  keys.map((key) => JSON.stringify(key)).join(', ');

function hasUnknown(keys: readonly string[]): string {
  return `has the unknown ${keys.length > 1 ? 'keys' : 'key'} ${quoted(keys)}`;
}

function sectionProblem(section: Record<string, unknown>): string | undefined {
  const { settings, version, values, domain, scope } = section;
  if (typeof settings !== 'string') return 'has no name in "settings"';
  if (typeof version === 'string') return 'has its "version" in quotes';
  if (!Number.isSafeInteger(version) || Number(version) < 1) return 'has no "version" of 1 or more';
  if (!isPlainObject(values)) return 'has no object in "values"';
  if ([domain, scope].some((part) => part !== undefined && typeof part !== 'string')) {
    return 'has a "domain" or "scope" that is not a string';
  }
  return undefined;
}

function assertSections(sections: readonly unknown[]): void {
  const seen = new Set<string>();
  for (const [index, section] of sections.entries()) {
    if (!isPlainObject(section)) throw new Error(`section ${index + 1} is not an object`);
    const problem = sectionProblem(section);
    if (problem) {
      const unknown = unknownKeysOf(section);
      const hint = unknown.length > 0 ? `, and ${hasUnknown(unknown)}` : '';
      throw new Error(`section ${index + 1} ${problem}${hint}`);
    }
    if (isMisplaced(section)) continue;
    const address = addressKey(section as unknown as Section);
    if (seen.has(address)) throw new Error(`section ${index + 1} repeats an earlier one`);
    seen.add(address);
  }
}

function assertShape(document: unknown): asserts document is SettingsDocument {
  if (!isPlainObject(document) || document.formatVersion !== FORMAT_VERSION) {
    const isQuoted = isPlainObject(document) && typeof document.formatVersion === 'string';
    const hint = isQuoted ? ', a number without quotes' : '';
    throw new Error(`it is not an object with "formatVersion": ${FORMAT_VERSION}${hint}`);
  }
  if (!Array.isArray(document.sections)) throw new Error('it has no list in "sections"');
  const { history = [] } = document;
  const isEntry = (one: unknown): boolean =>
    isPlainObject(one) && typeof one.settings === 'string' && Array.isArray(one.changes);
  if (!Array.isArray(history) || !history.every(isEntry))
    throw new Error('its "history" is not a list of saves');
  assertSections(document.sections);
}

/** The JSON that a file holds. */
export function parseFile(bytes: Buffer, format: DocumentFormat): unknown {
  const text = decodeDocument(bytes);
  if (text.trim() === '') throw new Error('it is empty');
  return format === 'yaml' ? parseYamlFile(text) : parseJsonFile(text);
}

/** `remedy` ends the error of a file that cannot be read. */
export function parseDocument(
  bytes: Buffer,
  file: string,
  format: DocumentFormat,
  remedy: string,
): SettingsDocument {
  let document: unknown;
  try {
    document = parseFile(bytes, format);
    assertShape(document);
    return document;
  } catch (cause) {
    const version = isPlainObject(document) && document.formatVersion;
    if (typeof version === 'number' && version > FORMAT_VERSION) {
      throw new NestwrightError(
        'SETTINGS_FILE_TOO_NEW',
        `${file} has format version ${version}, and this release reads ${FORMAT_VERSION}. It was ` +
          `left untouched. Upgrade @nestwright/settings.`,
      );
    }
    const message = `${file} cannot be read: ${messageOf(cause)}. ${remedy}`;
    throw new NestwrightError('SETTINGS_FILE_CORRUPT', message, { cause });
  }
}

/** Names the keys that this release does not know: those that it ignores, and misplaced sections. */
export function unknownKeys(
  document: SettingsDocument,
  file: string,
): { ignored: string[]; misplaced: string[] } {
  const outer = Object.keys(document).filter((key) => !DOCUMENT_KEYS.includes(key));
  const ignored = outer.length > 0 ? [`${file} ${hasUnknown(outer)}, which changes nothing.`] : [];
  const misplaced: string[] = [];
  for (const [index, section] of document.sections.entries()) {
    const keys = unknownKeysOf(section);
    if (keys.length === 0) continue;
    const found = `Section ${index + 1} (${section.settings}) of ${file} ${hasUnknown(keys)}`;
    const meant = keys.map(meantPlaceKey).find(Boolean);
    if (meant) misplaced.push(`${found}, so it is not applied. Did you mean "${meant}"?`);
    else ignored.push(`${found}, which changes nothing.`);
  }
  return { ignored, misplaced };
}
