import { findHistory } from './history';
import { inScopes } from './sections';
import {
  changedDocument,
  EMPTY_DOCUMENT,
  FILE_LIMITS,
  type DocumentLimits,
} from './settings-document';
import type {
  HistoryEntry,
  HistoryQuery,
  ScopeFilter,
  Section,
  SectionChange,
  SettingsStore,
} from './settings-store';

const LIMITS: DocumentLimits = { ...FILE_LIMITS.json, historyEntries: 1000 };

/** Keeps values until the app ends. */
export class MemoryStore implements SettingsStore {
  readonly name: string = 'memory';
  private document = EMPTY_DOCUMENT;

  read(scopes?: ScopeFilter): Promise<Section[]> {
    return Promise.resolve(inScopes(this.document.sections, scopes));
  }

  write(changes: readonly SectionChange[]): Promise<void> {
    return new Promise((resolve) => {
      this.document = changedDocument(this.document, changes, LIMITS);
      resolve();
    });
  }

  history(query: HistoryQuery): Promise<HistoryEntry[]> {
    return Promise.resolve(findHistory(this.document.history ?? [], query));
  }
}
