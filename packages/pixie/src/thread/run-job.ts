import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { NestwrightError } from '@nestwright/kit';
import { JOBS, type JobAnswer, type JobRequest, type Jobs } from './jobs';

const SCRIPT = join(__dirname, 'job.worker.js');

/** Runs a job on a thread of its own. From source or from a bundle there is no script for one. */
export async function runJob<Name extends keyof Jobs>(
  name: Name,
  ...args: Parameters<Jobs[Name]>
): Promise<ReturnType<Jobs[Name]>> {
  type Result = ReturnType<Jobs[Name]>;
  if (!existsSync(SCRIPT)) return (JOBS[name] as (...given: unknown[]) => Result)(...args);

  const workerData: JobRequest = { name, args };
  // The app's preloads, such as tracing, would only slow the start.
  const worker = new Worker(SCRIPT, { workerData, execArgv: [] });
  const [answer] = (await once(worker, 'message')) as [JobAnswer];
  if ('result' in answer) return answer.result as Result;
  const { code, reason } = answer.failure;
  throw code ? new NestwrightError(code, reason) : new Error(reason);
}
