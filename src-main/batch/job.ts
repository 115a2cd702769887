import { existsSync } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import * as z from 'zod';
import { isInputError, messageOf } from '../../src-shared/errors';
import { withAssignments } from '../../src-shared/model/settings';
import type { Engine, RunOptions } from '../../src-worker/engine';
import { runRecording } from '../jobs/generate';
import { Project } from '../project/project';

/** Paths are absolute. Jobs wait in queues, so workers of other versions read this too. */
export const batchJobSchema = z.object({
  recording: z.string(),
  project: z.string(),
  assignments: z.array(z.string()),
});

export type BatchJob = z.infer<typeof batchJobSchema>;

export interface Outcome {
  /** `skipped`: it had been done. `reviewed`: left alone, since a person has worked on it. */
  status: 'done' | 'skipped' | 'reviewed' | 'failed';
  tracks?: number;
  seconds?: number;
  warnings?: string[];
  error?: string;
  /** Whether the failure lay in the recording or the request, so that trying again is futile. */
  badInput?: boolean;
}

export function failure(error: unknown): Outcome {
  return { status: 'failed', error: messageOf(error), badInput: isInputError(error) };
}

/** The outcome, if the project needs no run. */
export async function priorOutcome({ project, assignments }: BatchJob): Promise<Outcome | undefined> {
  if (!existsSync(project)) return undefined;
  return Project.read(project, ({ labels, run }) => {
    const tracks = labels.count('working');
    if (labels.reviewed) return { status: 'reviewed', tracks };
    const isDone = run && isDeepStrictEqual(withAssignments(run.settings, assignments), run.settings);
    return isDone ? { status: 'skipped', tracks } : undefined;
  });
}

/** Doing it twice, even at once, does no harm: a queue promises only that a job runs at least once. */
export async function doJob(engine: Engine, job: BatchJob, options: RunOptions): Promise<Outcome> {
  const prior = await priorOutcome(job);
  if (prior) return prior;
  const start = performance.now();
  const { trackCounts, warnings } = await runRecording(engine, job, options);
  return { status: 'done', tracks: trackCounts.working, seconds: (performance.now() - start) / 1000, warnings };
}
