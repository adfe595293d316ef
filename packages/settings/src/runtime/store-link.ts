import type { SettingsDefinition } from '../define/definition';
import { addressKey, scopesOf } from '../stores/sections';
import type { ScopeFilter, Section, SectionChange, SettingsStore } from '../stores/settings-store';
import { hasCode, storeFailure } from '../stores/store-errors';
import { compactJson } from '../types/json-text';
import { migrated, migrationChange } from './migrate';
import { ScopeCache } from './scope-cache';

const RETRY_MS = 1000;
const MIGRATION_ATTEMPTS = 20;

export type SectionIndex = ReadonlyMap<string, Section>;

export const indexOf = (sections: readonly Section[]): SectionIndex =>
  new Map(sections.map((section) => [addressKey(section), section]));

export interface LinkListener {
  /** Throws to refuse what was read. */
  check(link: StoreLink, sections: SectionIndex): void;
  changed(): void;
  failed(error: unknown): void;
}

/** One store in a running app: the last good copy of what it holds, kept in step and migrated. */
export class StoreLink {
  /** Those without a scope. Replaced, never changed. */
  sections: SectionIndex = new Map();
  readonly scopes: ScopeCache;
  /** The definitions that read it, by name. Only those that also write it migrate it for good. */
  readonly users = new Map<string, { definition: SettingsDefinition; writes: boolean }>();
  isOpen = false;
  private readsStarted = 0;
  private readApplied = 0;
  /** What the listener was last told of. After a failure it hears again, to end its warning. */
  private applied?: string;
  private stopWatching?: () => void;
  private retry?: NodeJS.Timeout;

  constructor(
    readonly store: SettingsStore,
    scopeCacheSize: number,
    private readonly listener: LinkListener,
  ) {
    this.scopes = new ScopeCache(scopeCacheSize, (scopes) => this.read(scopes));
  }

  async open(): Promise<void> {
    // Watching comes first, or a change just after the first read would be missed.
    this.stopWatching ??= this.store.watch?.((scopes) => void this.changed(scopes));
    if (!this.isOpen) await this.refresh();
    this.isOpen = true;
  }

  async close(): Promise<void> {
    this.isOpen = false;
    this.stopWatching?.();
    clearTimeout(this.retry);
    await this.store.close?.();
  }

  async refresh(): Promise<void> {
    const read = ++this.readsStarted;
    const sections = indexOf(await this.read());
    // A slow read must not undo a later one.
    if (read < this.readApplied) return;
    this.listener.check(this, sections);
    this.readApplied = read;
    const text = compactJson([...sections.values()]);
    if (text === this.applied) return;
    this.applied = text;
    this.sections = sections;
    this.listener.changed();
  }

  /** Writes, and then takes in the result. */
  async write(changes: readonly SectionChange[]): Promise<void> {
    await this.store.write(changes).catch(storeFailure(this.store, 'written'));
    const scopes = changes.flatMap(({ scope }) => scope ?? []);
    if (scopes.length > 0) this.scopes.invalidate(scopes);
    if (!scopesOf(changes)) await this.catchUp();
  }

  async read(scopes?: ScopeFilter): Promise<Section[]> {
    for (let attempt = 1; ; attempt++) {
      const changes: SectionChange[] = [];
      const stored = await this.store.read(scopes).catch(storeFailure(this.store, 'read'));
      const sections = stored.map((section) => {
        const user = this.users.get(section.settings);
        if (!user || section.version >= user.definition.version) return section;
        const after = migrated(user.definition, section);
        if (user.writes) changes.push(migrationChange(section, after));
        return after;
      });
      try {
        if (changes.length > 0) await this.store.write(changes);
        return sections;
      } catch (error) {
        const wasBeaten = hasCode(error, 'SETTINGS_CONFLICT', 'SETTINGS_VERSION_MISMATCH');
        if (!wasBeaten || attempt === MIGRATION_ATTEMPTS)
          storeFailure(this.store, 'migrated')(error);
      }
    }
  }

  private async changed(scopes?: readonly string[]): Promise<void> {
    this.scopes.invalidate(scopes);
    if (!scopes) await this.catchUp();
  }

  private async catchUp(): Promise<void> {
    try {
      await this.refresh();
    } catch (error) {
      if (!this.isOpen) return;
      this.applied = undefined;
      this.listener.failed(error);
      clearTimeout(this.retry);
      this.retry = setTimeout(() => void this.catchUp(), RETRY_MS).unref();
    }
  }
}
