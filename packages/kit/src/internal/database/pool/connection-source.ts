import type { DataSource } from 'typeorm';
import { messageOf, NestwrightError } from '../../../errors/nestwright.error';
import { SparePool } from './spare-pool';

type Driver = DataSource['driver'];
export type Obtain = 'obtainMasterConnection' | 'obtainSlaveConnection';

/** As TypeORM's drivers for PostgreSQL and for MySQL give a connection. */
type Pooled = [connection: unknown, release: () => void] | { release(): void };

/** A connection, and what to call once it has been released. */
export interface Loan {
  connection: Pooled;
  returned(): void;
}

/** The app's pool counts as exhausted when it has not answered in this time. */
const OVERDUE_MS = 250;
/** How much longer to wait for the app's pool if the database allows no spare connection. */
const LAST_WAIT_MS = 10_000;

function discard(loan: Loan): void {
  if (Array.isArray(loan.connection)) loan.connection[1]();
  else loan.connection.release();
  loan.returned();
}

const exhaustedError = (cause: unknown): NestwrightError =>
  new NestwrightError(
    'KIT_POOL_EXHAUSTED',
    `All connections of the app's pool are in use, and a spare one failed: ${messageOf(cause)}. ` +
      'Allow the database role two more connections, or make this call outside of a transaction.',
    { cause },
  );

/**
 * Gives a connection from the app's pool, or a spare one if that pool does not answer. Our caller
 * may hold one of its connections, and callers like it all the others, so waiting could never end.
 */
export class ConnectionSource {
  private readonly spare: SparePool;
  /** Requests that the app's pool has not answered in time, and has not answered yet. */
  private overdue = 0;

  constructor(private readonly dataSource: DataSource) {
    this.spare = new SparePool(dataSource);
  }

  obtain(method: Obtain): Promise<Loan> {
    return new Promise((resolve, reject) => {
      let isAnswered = false;
      let isOverdue = false;
      let timer: NodeJS.Timeout | undefined;
      const offer = (loan: Loan): void => {
        if (isAnswered) discard(loan);
        else resolve(loan);
        isAnswered = true;
      };
      const fail = (error: Error): void => {
        isAnswered = true;
        reject(error);
      };
      const askSpare = (): void => {
        isOverdue = true;
        this.overdue++;
        this.fromSpare(method).then(offer, (cause) => {
          if (!isAnswered) timer = setTimeout(() => fail(exhaustedError(cause)), LAST_WAIT_MS);
        });
      };

      if (this.overdue > 0) askSpare();
      else timer = setTimeout(askSpare, OVERDUE_MS);
      void connect(this.dataSource.driver, method)
        .then((connection) => offer({ connection, returned: () => undefined }), fail)
        .finally(() => {
          clearTimeout(timer);
          if (isOverdue && --this.overdue === 0) this.spare.closeIfUnused();
        });
    });
  }

  private async fromSpare(method: Obtain): Promise<Loan> {
    const returned = (): void => {
      this.spare.giveBack();
      if (this.overdue === 0) this.spare.closeIfUnused();
    };
    try {
      return { connection: await connect(await this.spare.borrow(), method), returned };
    } catch (error) {
      returned();
      throw error;
    }
  }
}

async function connect(driver: Driver, method: Obtain): Promise<Pooled> {
  return (await driver[method]()) as Pooled;
}
