import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { Logger } from '@nestjs/common';
import { messageOf, NestwrightError } from '@nestwright/kit';
import { ignoring } from '@nestwright/kit/internal/files';
import { findHistory } from './history';
import { parseDocument, unknownKeys } from './parse-document';
import { rewriteFile } from './rewrite-file';
import { inScopes } from './sections';
import {
  appliedSections,
  changedDocument,
  EMPTY_DOCUMENT,
  FILE_LIMITS,
  formatDocument,
  formatOfFile,
  type DocumentFormat,
  type SettingsDocument,
} from './settings-document';
import type {
  HistoryEntry,
  HistoryQuery,
  ScopeFilter,
  Section,
  SectionChange,
  SettingsStore,
} from './settings-store';
import { watchFile } from './watch-file';

const REMEDY = `It was left untouched. Repair it. To start from the defaults, move the store's file away.`;

/** Keeps values in one file, which several processes can share. `.yaml` and `.yml` mean YAML. */
export class FileStore implements SettingsStore {
  /** The file's absolute path. */
  readonly name: string;
  private readonly format: DocumentFormat;
  private last?: { bytes: Buffer; document: SettingsDocument };
  private warned = new Set<string>();

  constructor(file: string) {
    this.name = resolve(file);
    this.format = formatOfFile(file);
  }

  read(scopes?: ScopeFilter): Promise<Section[]> {
    return this.explained('read', () => inScopes(appliedSections(this.load()), scopes));
  }

  write(changes: readonly SectionChange[]): Promise<void> {
    return this.explained('written', () =>
      rewriteFile(this.name, () =>
        formatDocument(
          changedDocument(this.load(), changes, FILE_LIMITS[this.format]),
          this.format,
        ),
      ),
    );
  }

  history(query: HistoryQuery): Promise<HistoryEntry[]> {
    return this.explained('read', () => findHistory(this.load().history ?? [], query));
  }

  watch(onChange: () => void): () => void {
    return watchFile(this.name, onChange);
  }

  // Synchronous, so that no request is served between hearing of a change and applying it.
  private load(): SettingsDocument {
    try {
      const bytes = readFileSync(this.name);
      if (!this.last?.bytes.equals(bytes)) {
        this.last = { bytes, document: parseDocument(bytes, this.name, this.format, REMEDY) };
        this.warnOfUnknownKeys(this.last.document);
      }
      return this.last.document;
    } catch (error) {
      return ignoring('ENOENT')(error) ?? EMPTY_DOCUMENT;
    }
  }

  private warnOfUnknownKeys(document: SettingsDocument): void {
    const { ignored, misplaced } = unknownKeys(document, this.name);
    const warnings = new Set([...misplaced, ...ignored]);
    for (const warning of warnings)
      if (!this.warned.has(warning)) new Logger('Settings').warn(warning);
    this.warned = warnings;
  }

  private async explained<T>(action: string, work: () => T | Promise<T>): Promise<T> {
    try {
      return await work();
    } catch (cause) {
      if (cause instanceof NestwrightError) throw cause;
      throw new NestwrightError(
        'SETTINGS_STORE_FAILED',
        `${this.name} cannot be ${action}: ${messageOf(cause)}. Check the file and its folder, ` +
          `or the option "file" of SettingsModule.`,
        { cause },
      );
    }
  }
}
