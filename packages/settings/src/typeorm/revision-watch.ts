import { primaryManager, withoutQueryLog } from '@nestwright/kit/internal/database';
import type { DataSource } from 'typeorm';
import { SettingsRevisionRow } from './entities/settings.entities';
import { listen } from './postgres-listener';

/** One commit: the revisions that it spans, and its scopes if it changed nothing else. */
export interface Commit {
  table: string;
  from: number;
  to: number;
  scopes?: readonly string[];
}

/** Follows the revision counter. Whatever it cannot account for means that anything may have changed. */
export class RevisionWatch {
  private seen?: number;
  private isPolling = false;
  private readonly timer: NodeJS.Timeout;
  private readonly stopListening?: () => void;

  constructor(
    private readonly dataSource: DataSource,
    pollMs: number,
    private readonly onChange: (scopes?: readonly string[]) => void,
  ) {
    this.timer = setInterval(() => void this.poll(), pollMs).unref();
    if (dataSource.options.type !== 'postgres') return;
    this.stopListening = listen(
      dataSource,
      (payload) => this.notified(payload),
      () => void this.poll(),
    );
  }

  /** Takes note of a commit of this process, which it has applied itself. */
  committed({ from, to }: Commit): void {
    if (this.seen === from) this.seen = to;
  }

  /** The counter has gone back, and another commit may reach the same number before the next poll. */
  undone(): void {
    this.seen = undefined;
    this.onChange();
  }

  stop(): void {
    clearInterval(this.timer);
    this.stopListening?.();
  }

  private notified(payload: string): void {
    try {
      const { table, from, to, scopes } = JSON.parse(payload) as Commit;
      if (table !== this.dataSource.getMetadata(SettingsRevisionRow).tablePath || this.seen === to)
        return;
      const follows = this.seen === from;
      this.seen = to;
      this.onChange(follows ? scopes : undefined);
    } catch {
      // Someone has sent a NOTIFY by hand, perhaps after editing a row.
      this.onChange();
    }
  }

  private async poll(): Promise<void> {
    if (this.isPolling) return;
    this.isPolling = true;
    const row = await withoutQueryLog(() =>
      primaryManager(this.dataSource).findOneBy(SettingsRevisionRow, { id: 1 }),
    ).catch(() => undefined);
    this.isPolling = false;
    const revision = row === undefined ? undefined : (row?.revision ?? 0);
    if (revision === this.seen) return;
    this.seen = revision;
    this.onChange();
  }
}
