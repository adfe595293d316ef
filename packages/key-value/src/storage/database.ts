import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import {
  ownTransaction,
  primaryManager,
  readingCommitted,
  requireDialect,
  retryingDeadlocks,
  type Dialect,
} from '@nestwright/kit/internal/database';
import { Repository, type DataSource, type EntityManager } from 'typeorm';
import { EntryRow, ListRow, ValueRow } from '../entities/key-value.entities';

/** Runs SQL with `?` for each parameter, and gives the rows of a SELECT. */
export type Query = <Row>(sql: string, parameters?: unknown[]) => Promise<Row[]>;

export const marks = (count: number): string => Array<string>(count).fill('?').join(',');

/** The module's tables, and what differs between the three databases. */
@Injectable()
export class Database {
  readonly dialect: Dialect;
  readonly lists: string;
  readonly entries: string;
  readonly values: string;
  readonly query: Query;
  private readonly dataSource: DataSource;

  constructor(@InjectRepository(EntryRow) repository: Repository<EntryRow>) {
    const dataSource = (this.dataSource = repository.manager.connection);
    const nameOf = (entity: new () => object): string =>
      dataSource
        .getMetadata(entity)
        .tablePath.split('.')
        .map((part) => dataSource.driver.escape(part))
        .join('.');
    this.dialect = requireDialect(dataSource, 'KV_DATABASE_UNSUPPORTED', 'KeyValueModule');
    this.lists = nameOf(ListRow);
    this.entries = nameOf(EntryRow);
    this.values = nameOf(ValueRow);
    this.query = this.queryOf(primaryManager(dataSource));
  }

  /** Runs `work` in a transaction, and again if the database ended it to break a deadlock. */
  transaction<T>(work: (query: Query) => Promise<T>): Promise<T> {
    return retryingDeadlocks(() =>
      ownTransaction(this.dataSource, (manager) => work(this.queryOf(manager))),
    );
  }

  /** Reads only what is committed. SQLite's one connection would show an open transaction's rows. */
  committed<T>(work: (query: Query) => Promise<T>): Promise<T> {
    return this.dialect === 'sqlite' ? readingCommitted(() => work(this.query)) : work(this.query);
  }

  /** The end of an INSERT that updates, and so locks, the row if it is there. */
  orUpdate(key: string, assignments: string): string {
    return this.dialect === 'mysql'
      ? `ON DUPLICATE KEY UPDATE ${assignments}`
      : `ON CONFLICT (${key}) DO UPDATE SET ${assignments}`;
  }

  /** Text that sorts and compares by its bytes. */
  bytewise(sql: string): string {
    return { sqlite: sql, postgres: `${sql} COLLATE "C"`, mysql: `CAST(${sql} AS BINARY)` }[
      this.dialect
    ];
  }

  contains(sql: string): string {
    return `${this.dialect === 'postgres' ? 'strpos' : 'instr'}(${this.bytewise(sql)}, ?) > 0`;
  }

  private queryOf(manager: EntityManager): Query {
    return (sql, parameters) => {
      let count = 0;
      const numbered = this.dialect === 'postgres' ? sql.replace(/\?/g, () => `$${++count}`) : sql;
      return manager.query(numbered, parameters);
    };
  }
}
