import { MB, type JsonSize } from '../types/json-size';
import { indentedJson } from '../types/json-text';
import { formatYaml } from '../types/yaml';
import { changedHistory, trimmedHistory } from './history';
import { isMisplaced } from './section-keys';
import { applyChanges } from './sections';
import type { HistoryEntry, Section, SectionChange } from './settings-store';
import { assertRoom, STORE_LIMIT } from './store-limits';

export const FORMAT_VERSION = 1;

/** The whole of a settings file. Keys beyond these, here or in a section, are written back. */
export interface SettingsDocument {
  formatVersion: number;
  sections: Section[];
  /** Oldest first. */
  history?: HistoryEntry[];
}

export type DocumentFormat = 'json' | 'yaml';

/** How much a store keeps that holds one document. */
export interface DocumentLimits {
  values: JsonSize;
  historyEntries: number;
  /** Of all large entries of the history together. */
  largeEntries: JsonSize;
}

/** Each save rewrites the whole file, and YAML takes far longer to read than JSON. */
export const FILE_LIMITS: Record<DocumentFormat, DocumentLimits> = {
  json: {
    values: STORE_LIMIT,
    historyEntries: 200,
    largeEntries: { bytes: 16 * MB, items: 500_000 },
  },
  yaml: {
    values: { bytes: 8 * MB, items: 250_000 },
    historyEntries: 200,
    largeEntries: { bytes: 8 * MB, items: 100_000 },
  },
};

export const formatOfFile = (file: string): DocumentFormat =>
  /\.ya?ml$/i.test(file) ? 'yaml' : 'json';

export const EMPTY_DOCUMENT: SettingsDocument = { formatVersion: FORMAT_VERSION, sections: [] };

export const appliedSections = ({ sections }: SettingsDocument): Section[] =>
  sections.filter((section) => !isMisplaced(section));

export function formatDocument(document: SettingsDocument, format: DocumentFormat): string {
  return format === 'yaml' ? formatYaml(document) : `${indentedJson(document)}\n`;
}

/** The document after the changes, with the newest entries of its history. */
export function changedDocument(
  document: SettingsDocument,
  changes: readonly SectionChange[],
  limits: DocumentLimits,
): SettingsDocument {
  const before = appliedSections(document);
  const after = applyChanges(before, changes);
  // A migration runs at boot, which a limit must not stop.
  if (changes.some(({ fromVersion }) => fromVersion === undefined))
    assertRoom(before, after, limits.values);
  const entries = changedHistory(document.history ?? [], changes).slice(-limits.historyEntries);
  return {
    ...document,
    sections: [...after, ...document.sections.filter(isMisplaced)],
    history: trimmedHistory(entries, limits.largeEntries),
  };
}
