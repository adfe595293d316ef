import { setTimeout } from 'node:timers/promises';
import type { SSMClientConfig } from '@aws-sdk/client-ssm';
import { findHistory } from '../stores/history';
import { inScopes } from '../stores/sections';
import { changedDocument, type DocumentLimits } from '../stores/settings-document';
import type {
  HistoryEntry,
  HistoryQuery,
  ScopeFilter,
  Section,
  SectionChange,
  SettingsStore,
} from '../stores/settings-store';
import { MB } from '../types/json-size';
import { SsmJournal } from './ssm-journal';
import { SsmParameters } from './ssm-parameters';

/** A megabyte takes 350 parameters, three saves can exist at once, and an account has 10,000. */
const LIMITS: DocumentLimits = {
  values: { bytes: 2 * MB, items: 250_000 },
  historyEntries: 20,
  largeEntries: { bytes: 2 * MB, items: 250_000 },
};
const ATTEMPTS = 30;

/** What `SsmStore` takes. */
export interface SsmStoreOptions {
  /** A path that holds nothing else, such as `/shop/production/settings`. */
  path: string;
  /** For the SDK's client. By default region and credentials come from the environment. */
  client?: SSMClientConfig;
  /** The KMS key of the SecureStrings. Default: the account's. */
  kmsKeyId?: string;
  /** How often to ask for changes. Default 10,000. */
  pollMs?: number;
}

/** Keeps values in AWS Systems Manager Parameter Store, as SecureStrings. */
export class SsmStore implements SettingsStore {
  readonly name: string;
  private readonly parameters: SsmParameters;
  private readonly journal: SsmJournal;

  constructor(private readonly options: SsmStoreOptions) {
    const path = `/${options.path.replace(/^\/+|\/+$/g, '')}`;
    this.name = `ssm:${path}`;
    this.parameters = new SsmParameters(options.client, options.kmsKeyId);
    this.journal = new SsmJournal(this.parameters, path);
  }

  async read(scopes?: ScopeFilter): Promise<Section[]> {
    return inScopes((await this.journal.load()).document.sections, scopes);
  }

  async history(query: HistoryQuery): Promise<HistoryEntry[]> {
    return findHistory((await this.journal.load()).document.history ?? [], query);
  }

  async write(changes: readonly SectionChange[]): Promise<void> {
    const forget = changes.some(({ redact }) => redact);
    for (let attempt = 1; attempt <= ATTEMPTS; attempt++) {
      const base = await this.journal.load();
      const next = changedDocument(base.document, changes, LIMITS);
      if (await this.journal.append(base, next, forget)) return;
      await setTimeout(Math.random() * attempt * 20);
    }
    throw new Error(`other instances saved first ${ATTEMPTS} times`);
  }

  watch(onChange: () => void): () => void {
    let seen: string | undefined | null = null;
    const poll = async (): Promise<void> => {
      const now = await this.journal.heads().then(
        ([head]) => head?.id,
        () => null,
      );
      if (now !== seen) onChange();
      seen = now;
    };
    const timer = setInterval(() => void poll(), this.options.pollMs ?? 10_000).unref();
    return () => clearInterval(timer);
  }

  close(): Promise<void> {
    return Promise.resolve(this.parameters.close());
  }
}
