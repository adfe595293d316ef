import type { ServerResponse } from 'node:http';

/** While its server closes, a download ends if its client takes nothing for this long. */
const STALL_MS = 1000;

const open = new Set<ServerResponse>();
const closing = new WeakSet<object>();

const serverOf = ({ socket }: ServerResponse): object =>
  (socket as { server?: object } | null)?.server ?? {};

function endIfStalled(response: ServerResponse): void {
  response.setTimeout(STALL_MS, () => {
    // With nothing to send, it is the database that takes its time.
    if (response.writableLength > 0) response.destroy();
  });
}

/** Keeps track of a response that a download is written to, until it closes. */
export function trackDownload(response: ServerResponse): void {
  open.add(response);
  response.once('close', () => open.delete(response));
  if (closing.has(serverOf(response))) endIfStalled(response);
}

/** A server closes only after its last response, so a stalled client would keep it open for good. */
export function endStalledDownloads(server: object): void {
  closing.add(server);
  for (const response of open) if (serverOf(response) === server) endIfStalled(response);
}
