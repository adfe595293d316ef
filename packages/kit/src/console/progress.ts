import { SingleBar, type Params } from 'cli-progress';
import { printable } from '../internal/printable';
import { isTerminal } from './terminal-stream';

const BAR_WIDTH = 24;
/** A log gets a line this often, where a terminal would redraw its bar. */
const LOG_INTERVAL_MS = 5000;

/** A running progress display. */
export interface Progress {
  /** Sets how much is done and, if it has become known, the total. */
  update(done: number, total?: number): void;
  finish(): void;
}

function describe(
  label: string,
  { value, total, startTime }: Pick<Params, 'value' | 'total' | 'startTime'>,
  withBar: boolean,
): string {
  const count = (n: number): string => Math.round(n).toLocaleString('en');
  const rate = value / Math.max((Date.now() - startTime) / 1000, 0.001);
  if (total <= 0) return `${label} ${count(value)}, ${count(rate)}/s`;

  const share = Math.min(value / total, 1);
  const bar = withBar ? ` ${'█'.repeat(Math.round(share * BAR_WIDTH)).padEnd(BAR_WIDTH, '░')}` : '';
  const left = rate > 0 && share < 1 ? `, ${Math.ceil((total - value) / rate)} s left` : '';
  return `${label}${bar} ${Math.floor(share * 100)}% ${count(value)}/${count(total)}, ${count(rate)}/s${left}`;
}

function barProgress(stream: NodeJS.WritableStream, label: string, total: number): Progress {
  const bar = new SingleBar({
    stream,
    linewrap: true,
    format: (_options, params) => describe(label, params, true),
  });
  bar.start(total, 0);
  return {
    update(done, newTotal) {
      if (newTotal !== undefined) bar.setTotal(newTotal);
      bar.update(done);
    },
    finish: () => bar.stop(),
  };
}

function loggedProgress(stream: NodeJS.WritableStream, label: string, total: number): Progress {
  const state = { value: 0, total, startTime: Date.now() };
  let logged = { at: state.startTime, value: 0 };
  const log = (): void => {
    if (state.value === logged.value) return;
    logged = { at: Date.now(), value: state.value };
    stream.write(`${describe(label, state, false)}\n`);
  };
  return {
    update(done, newTotal = state.total) {
      Object.assign(state, { value: done, total: newTotal });
      if (Date.now() - logged.at >= LOG_INTERVAL_MS) log();
    },
    finish: log,
  };
}

export function startProgress(
  stream: NodeJS.WritableStream,
  label: string,
  total: number,
): Progress {
  return (isTerminal(stream) ? barProgress : loggedProgress)(stream, printable(label), total);
}
