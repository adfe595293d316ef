import { MessageChannel, receiveMessageOnPort, Worker } from 'node:worker_threads';
import { readYaml, type YamlOutcome } from './read-yaml';

/** The first release wrote as many levels as its stack allowed, which was about 1,500. */
const MAX_DEPTH = 10_000;
const STACK_MB = 64;
const TIMEOUT_MS = 120_000;

const workerSource = (): string => `
  const { yamlPath, text, port, done } = require('node:worker_threads').workerData;
  try {
    const outcome = (${readYaml.toString()})(require(yamlPath), text, ${MAX_DEPTH});
    port.postMessage(JSON.stringify(outcome));
  } catch (error) {
    port.postMessage(JSON.stringify({ problem: error.message, offset: 0 }));
  }
  Atomics.store(done, 0, 1);
  Atomics.notify(done, 0);`;

/** `readYaml` on a larger stack, which only a new thread can have. It waits for that thread. */
export function readDeepYaml(text: string): YamlOutcome {
  const { port1, port2 } = new MessageChannel();
  const done = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
  const worker = new Worker(workerSource(), {
    eval: true,
    execArgv: [],
    workerData: { yamlPath: require.resolve('yaml'), text, port: port2, done },
    transferList: [port2],
    resourceLimits: { stackSizeMb: STACK_MB },
  });
  // A thread that fails gives no answer, which is reported below.
  worker.on('error', () => undefined);
  Atomics.wait(done, 0, 0, TIMEOUT_MS);
  const answer = receiveMessageOnPort(port1);
  port1.close();
  void worker.terminate();
  if (!answer) throw new Error('it is nested too deeply to be read');
  return JSON.parse(answer.message as string) as YamlOutcome;
}
