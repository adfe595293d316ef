import { requirePeer } from '@nestwright/kit';
import type { ScratchDriver } from './scratch-connection';

/** better-sqlite3 if it is installed and compiled, since it is faster. Otherwise WebAssembly. */
export async function chooseDriver(): Promise<ScratchDriver> {
  try {
    const Native = requirePeer<ScratchDriver>('better-sqlite3', 'import:browse', __filename);
    // Its binding is loaded with the first connection.
    new Native(':memory:').close();
    return Native;
  } catch {
    return (await import('./wasm-sqlite.js')).WasmSqlite;
  }
}
