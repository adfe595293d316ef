import { Logger, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { AbstractKitModule, Kit, messageOf } from '@nestwright/kit';
import { withoutQueryLog } from '@nestwright/kit/internal/database';
import { Menu, UiModule } from '@nestwright/ui';
import { ListStore } from './core/list-store';
import { KeyValueOptions } from './key-value.options';
import { KeyValueService } from './services/key-value.service';
import { Database } from './storage/database';
import { EntryReader } from './storage/entry.reader';
import { EntryWriter } from './storage/entry.writer';
import { ValueTable } from './storage/value.table';
import { ListRegistry } from './types/list.registry';
import { runningServices } from './validation/running-services';

/** Named lists and small values in the app's database. */
@Kit({
  dir: __dirname,
  options: KeyValueOptions,
  requires: [UiModule],
  routePrefix: 'lists',
  entities: true,
  providers: [
    Database,
    EntryReader,
    EntryWriter,
    ListRegistry,
    ValueTable,
    { provide: ListStore, useExisting: KeyValueService },
  ],
})
export class KeyValueModule
  extends AbstractKitModule<KeyValueOptions>
  implements OnApplicationBootstrap, OnModuleDestroy
{
  private timer?: NodeJS.Timeout;
  private purging?: Promise<void>;

  /** @internal */
  constructor(
    private readonly service: KeyValueService,
    private readonly options: KeyValueOptions,
    menu: Menu,
  ) {
    super();
    runningServices.add(service);
    const access = { options: KeyValueOptions, action: 'kv.read' };
    menu.add({ label: 'Lists', route: 'kv_index', icon: 'list', access });
  }

  onApplicationBootstrap(): void {
    const { purgeMs } = this.options;
    if (purgeMs > 0) this.timer = setInterval(() => this.purge(), purgeMs).unref();
  }

  async onModuleDestroy(): Promise<void> {
    runningServices.delete(this.service);
    clearInterval(this.timer);
    await this.purging;
  }

  private purge(): void {
    this.purging ??= withoutQueryLog(() => this.service.purge())
      .catch((error) => new Logger('KeyValue').warn(`KV_PURGE_FAILED: ${messageOf(error)}`))
      .finally(() => (this.purging = undefined));
  }
}
