import { parentPort, workerData } from 'node:worker_threads';
import { messageOf, NestwrightError, reasonOf } from '@nestwright/kit';
import { JOBS, type JobAnswer, type JobRequest } from './jobs';

function answer({ name, args }: JobRequest): JobAnswer {
  try {
    return { result: (JOBS[name] as (...given: unknown[]) => unknown)(...args) };
  } catch (error) {
    return error instanceof NestwrightError
      ? { failure: { code: error.code, reason: reasonOf(error) } }
      : { failure: { reason: messageOf(error) } };
  }
}

parentPort?.postMessage(answer(workerData as JobRequest));
