import { AsyncLocalStorage } from 'node:async_hooks';
import type { DataSource } from 'typeorm';

const unlogged = new AsyncLocalStorage<{ isRunning: boolean }>();
const filtered = new WeakSet<object>();
let running = 0;

/** Makes a data source's logger heed `withoutQueryLog()`. */
export function filterQueryLog({ logger }: DataSource): void {
  if (filtered.has(logger)) return;
  filtered.add(logger);
  const logQuery = logger.logQuery.bind(logger);
  logger.logQuery = (...args): unknown =>
    unlogged.getStore()?.isRunning ? undefined : logQuery(...args);
}

/** Keeps the queries of a poll out of the app's log. Those that fail or are slow are still logged. */
export async function withoutQueryLog<T>(poll: () => T | Promise<T>): Promise<T> {
  // A connection or a timer that the poll has opened keeps its context.
  const state = { isRunning: true };
  running++;
  try {
    return await unlogged.run(state, poll);
  } finally {
    state.isRunning = false;
    // While a storage is enabled, each promise of the app is dearer.
    if (--running === 0) unlogged.disable();
  }
}
