import { InjectRepository } from '@nestjs/typeorm';
import { NestwrightError, reasonOf } from '@nestwright/kit';
import { ownTransaction, primaryManager } from '@nestwright/kit/internal/database';
import { In, Repository, type DataSource, type EntityManager } from 'typeorm';
import { AsSettingsStore } from '../define/extension.decorators';
import { inBatches } from '../stores/batches';
import { addressKey, applyChanges, scopesOf } from '../stores/sections';
import type {
  HistoryEntry,
  HistoryQuery,
  ScopeFilter,
  Section,
  SectionChange,
  SettingsStore,
} from '../stores/settings-store';
import { hasCode } from '../stores/store-errors';
import {
  SettingsHistoryRow,
  SettingsRevisionRow,
  SettingsSectionRow,
} from './entities/settings.entities';
import { CHANNEL } from './postgres-listener';
import { redactRows } from './redact-rows';
import { RevisionWatch, type Commit } from './revision-watch';
import { RollbackWatch } from './rollback-watch';
import { hashOf, historyRow, sectionRow, unpack } from './rows';
import { SettingsTypeOrmOptions } from './settings-typeorm.options';

const IDS_AT_ONCE = 10_000;
const ROWS_AT_ONCE = 200;
// PostgreSQL refuses a payload of 8000 bytes.
const MAX_PAYLOAD = 7000;

/** Keeps values in the `nw_settings` tables of SQLite, PostgreSQL or MySQL. */
@AsSettingsStore('typeorm')
export class TypeOrmStore implements SettingsStore {
  readonly name: string = 'typeorm';
  private readonly dataSource: DataSource;
  private watching?: RevisionWatch;
  private readonly rollbacks = new RollbackWatch(() => this.watching?.undone());

  /** @internal */
  constructor(
    @InjectRepository(SettingsSectionRow) repository: Repository<SettingsSectionRow>,
    private readonly options: SettingsTypeOrmOptions,
  ) {
    this.dataSource = repository.manager.connection;
  }

  async read(scopes?: ScopeFilter): Promise<Section[]> {
    const filters =
      scopes === 'all'
        ? [{}]
        : inBatches([...new Set(scopes ?? [undefined])].map(hashOf), IDS_AT_ONCE).map((some) => ({
            scopeHash: In(some),
          }));
    const manager = primaryManager(this.dataSource);
    try {
      const rows: SettingsSectionRow[][] = [];
      for (const where of filters) rows.push(await manager.findBy(SettingsSectionRow, where));
      return rows.flat().map((row) => unpack<Section>(row));
    } catch (cause) {
      if (!hasCode(cause, 'KIT_TABLE_MISSING')) throw cause;
      throw new NestwrightError('SETTINGS_STORE_NOT_READY', reasonOf(cause), { cause });
    }
  }

  async write(changes: readonly SectionChange[]): Promise<void> {
    if (changes.length === 0) return;
    const attempt = (): Promise<Commit | undefined> =>
      ownTransaction(this.dataSource, (manager) => this.commit(manager, changes));
    const commit = (await attempt()) ?? (await this.createCounter().then(attempt));
    if (!commit) throw new Error('the row of nw_settings_revision is being deleted');
    this.watching?.committed(commit);
  }

  async history({ id, settings, scope, limit }: HistoryQuery): Promise<HistoryEntry[]> {
    const wanted = Object.entries({ idHash: id, settingsHash: settings, scopeHash: scope });
    const where = Object.fromEntries(
      wanted.flatMap(([column, value]) => (value === undefined ? [] : [[column, hashOf(value)]])),
    );
    const rows = await primaryManager(this.dataSource).find(SettingsHistoryRow, {
      where,
      order: { revision: 'DESC' },
      take: limit,
    });
    return rows.map((row) => unpack<HistoryEntry>(row));
  }

  watch(onChange: (scopes?: readonly string[]) => void): () => void {
    const watching = (this.watching = new RevisionWatch(
      this.dataSource,
      this.options.pollMs,
      onChange,
    ));
    const { subscribers } = this.dataSource;
    if (!subscribers.includes(this.rollbacks)) subscribers.push(this.rollbacks);
    return () => watching.stop();
  }

  private createCounter(): Promise<unknown> {
    return ownTransaction(this.dataSource, (manager) =>
      manager
        .createQueryBuilder()
        .insert()
        .into(SettingsRevisionRow)
        .values({ id: 1, revision: 0 })
        .orIgnore()
        .updateEntity(false)
        .execute(),
    );
  }

  /** Undefined if there is no counter yet. */
  private async commit(
    manager: EntityManager,
    changes: readonly SectionChange[],
  ): Promise<Commit | undefined> {
    // First, so that this writer has the lock before it reads anything.
    const { affected } = await manager.increment(
      SettingsRevisionRow,
      { id: 1 },
      'revision',
      changes.length,
    );
    if (affected === 0) return undefined;
    const { revision: to } = await manager.findOneByOrFail(SettingsRevisionRow, { id: 1 });
    const from = to - changes.length;

    const before: Section[] = [];
    for (const ids of inBatches(
      [...new Set(changes.map((change) => hashOf(addressKey(change))))],
      IDS_AT_ONCE,
    )) {
      const rows = await manager.findBy(SettingsSectionRow, { id: In(ids) });
      before.push(...rows.map((row) => unpack<Section>(row)));
      if (rows.length > 0) await manager.delete(SettingsSectionRow, { id: In(ids) });
    }
    const sections = applyChanges(before, changes).map((section) => sectionRow(section, manager));
    const entries = changes.flatMap(({ history }, index) =>
      history ? historyRow(history, from + index + 1, manager) : [],
    );
    for (const rows of inBatches(sections, ROWS_AT_ONCE))
      await manager.insert(SettingsSectionRow, rows);
    for (const rows of inBatches(entries, ROWS_AT_ONCE))
      await manager.insert(SettingsHistoryRow, rows);

    for (const change of changes) await redactRows(manager, change);
    if (manager.queryRunner) this.rollbacks.wroteOn(manager.queryRunner);

    const commit = { table: this.dataSource.getMetadata(SettingsRevisionRow).tablePath, from, to };
    if (this.dataSource.options.type === 'postgres') {
      const payload = JSON.stringify({ ...commit, scopes: scopesOf(changes) });
      await manager.query('SELECT pg_notify($1, $2)', [
        CHANNEL,
        Buffer.byteLength(payload) < MAX_PAYLOAD ? payload : JSON.stringify(commit),
      ]);
    }
    return commit;
  }
}
