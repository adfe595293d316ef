import type { DataSource, DataSourceOptions } from 'typeorm';
import { typeOrm } from '../../../persistence/typeorm-peers';

const USUAL_SIZE = 2;
const MAX_SIZE = 20;
/** If no borrower is done in this time, they may all be waiting for one who is still in line. */
const GROW_AFTER_MS = 1000;

/** A few more connections to the same database. It is open only while it is needed. */
export class SparePool {
  private opening?: Promise<DataSource>;
  private lent = 0;
  private size = USUAL_SIZE;
  private readonly line: (() => void)[] = [];
  private timer?: NodeJS.Timeout;

  constructor(private readonly original: DataSource) {}

  /** Waits for a place, and gives the driver to connect with. Each call needs a `giveBack()`. */
  async borrow(): Promise<DataSource['driver']> {
    await new Promise<void>((resolve) => {
      this.line.push(resolve);
      this.serve();
    });
    this.opening ??= this.open();
    return (await this.opening).driver;
  }

  giveBack(): void {
    this.lent--;
    clearTimeout(this.timer);
    this.timer = undefined;
    this.serve();
  }

  closeIfUnused(): void {
    if (this.lent > 0) return;
    void this.opening?.then((spare) => spare.destroy()).catch(() => undefined);
    this.opening = undefined;
    this.size = USUAL_SIZE;
  }

  private serve(): void {
    for (const resolve of this.line.splice(0, this.size - this.lent)) {
      this.lent++;
      resolve();
    }
    if (this.line.length === 0 || this.size === MAX_SIZE) return;
    this.timer ??= setTimeout(() => {
      this.timer = undefined;
      this.size++;
      this.serve();
    }, GROW_AFTER_MS);
  }

  private async open(): Promise<DataSource> {
    const { options } = this.original;
    const spare = new (typeOrm().DataSource)({
      ...options,
      entities: [],
      migrations: [],
      subscribers: [],
      synchronize: false,
      dropSchema: false,
      migrationsRun: false,
      installExtensions: false,
      cache: false,
      logging: false,
      logger: undefined,
      poolSize: MAX_SIZE,
      // `extra` goes to the driver and wins over `poolSize`, under the name that each driver has.
      extra: { ...(options.extra as object), ...sizeOptions(options.extra as object | undefined) },
    } as DataSourceOptions);
    try {
      return await spare.initialize();
    } catch (error) {
      this.opening = undefined;
      throw error;
    }
  }
}

function sizeOptions(extra: object = {}): object {
  const given = ['max', 'connectionLimit'].filter((name) => name in extra);
  return Object.fromEntries(given.map((name) => [name, MAX_SIZE]));
}
