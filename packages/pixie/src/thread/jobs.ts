import { snapshot, verify } from '../backup/snapshot';
import { publish, type Publication } from '../import/publish';
import { Stage } from '../import/stage';

/** Work whose single statements take too long for a server's own thread. */
export const JOBS = {
  snapshot,
  verify,
  publish(file: string, stageFile: string, publication: Publication): void {
    const stage = new Stage(stageFile);
    try {
      publish(file, stage, publication);
    } finally {
      stage.close();
    }
  },
};

export type Jobs = typeof JOBS;

export interface JobRequest {
  name: keyof Jobs;
  args: unknown[];
}

/** An error loses its class and its code on the way between threads. */
export type JobAnswer = { result: unknown } | { failure: { code?: string; reason: string } };
