import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import * as z from 'zod';
import { PROJECT_EXTENSION } from '../../src-shared/api/project';
import { isInputError, messageOf } from '../../src-shared/errors';
import type { RunIndex } from '../../src-shared/model/run';
import { withAssignments } from '../../src-shared/model/settings';
import type { Engine, RunOptions } from '../../src-worker/engine';
import { runRecording } from '../jobs/generate';
import { watchingSurveys } from '../jobs/surveys';
import { isModelMissing, isModelOf } from '../project/detector';
import { ProjectInUseError } from '../project/lock';
import { Project } from '../project/project';
import { identityAt, isSameRecording, originOf } from './origin';

/** Paths are absolute. Jobs wait in queues, so workers of other versions read this too. */
export const batchJobSchema = z.object({
  recording: z.string(),
  project: z.string(),
  assignments: z.array(z.string()),
  force: z.boolean().optional(),
});

export type BatchJob = z.infer<typeof batchJobSchema>;

export interface Outcome {
  /** `skipped`: it had been done. `reviewed`: left alone, since a person has worked on it. */
  status: 'done' | 'skipped' | 'reviewed' | 'failed';
  /** The job's own, unless another recording has taken that since it was planned. */
  project?: string;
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

/** A project's path for a recording whose name is taken. */
export function withDigest(project: string, recording: string): string {
  const digest = createHash('sha256').update(recording).digest('hex').slice(0, 8);
  return `${project.slice(0, -PROJECT_EXTENSION.length)}-${digest}${PROJECT_EXTENSION}`;
}

export function withoutDigest(project: string): string {
  return project.replace(/-[0-9a-f]{8}(?=\.\w+$)/, '');
}

/** The outcome, if the project needs no run; else whether there is none, it is out of date, or it is another recording's. */
export async function standingOf(job: BatchJob): Promise<Outcome | 'absent' | 'outdated' | 'foreign'> {
  const { project, recording, assignments } = job;
  if (!existsSync(project)) return 'absent';
  const [origin, isReviewed, index, { trackCounts, warnings }] = await Project.read(
    project,
    (opened) => [originOf(opened), opened.labels.reviewed, opened.index, opened.info()] as const,
  );
  const identity = await identityAt(recording);
  if (!origin.paths.includes(recording) && !(await isSameRecording(origin, identity))) return 'foreign';
  // A recording that is gone has not changed: its labels still stand.
  const hasChanged = identity && origin.fingerprint && identity.fingerprint !== origin.fingerprint;
  const prior = { project, tracks: trackCounts.working, warnings };
  if (isReviewed) {
    if (hasChanged)
      warnings.push(
        `${recording}: has changed since ${project} was run. "gridtruth run" updates it and keeps the edits.`,
      );
    return { status: 'reviewed', ...prior };
  }
  const isDone = index && !hasChanged && (await wasRunWith(index, assignments));
  return isDone ? { status: 'skipped', ...prior } : 'outdated';
}

/** A model counts by its content, wherever it lies. One that is gone has not changed. */
async function wasRunWith(index: RunIndex, assignments: string[]): Promise<boolean> {
  const { settings } = index;
  const wanted = withAssignments(settings, assignments);
  if (!isDeepStrictEqual({ ...wanted, detector: settings.detector }, settings)) return false;
  return isModelMissing(wanted) ? wanted.detector === settings.detector : isModelOf(index, wanted.detector);
}

/** Milliseconds between looks at a project that another run is making. */
const PAUSE = 1000;

/**
 * Doing it twice, even at once, does no harm: a queue promises only that a job runs at least once. Nor does it where
 * another batch has given a namesake the same project.
 */
export async function doJob(engine: Engine, job: BatchJob, options: RunOptions): Promise<Outcome> {
  const { project, recording } = job;
  const standing = await watchingSurveys(options, () => standingOf(job));
  if (typeof standing === 'object') return standing;
  if (standing === 'foreign') return doJob(engine, { ...job, project: withDigest(project, recording) }, options);
  const [start, mustBeNew] = [performance.now(), standing === 'absent'];
  try {
    const { trackCounts, warnings } = await runRecording(engine, { ...job, mustBeNew }, options);
    const seconds = (performance.now() - start) / 1000;
    return { status: 'done', project, tracks: trackCounts.working, seconds, warnings };
  } catch (error) {
    // Only a run locks a project that does not exist, so this wait ends. A window may stay open for days.
    if (!(mustBeNew && error instanceof ProjectInUseError)) throw error;
    options.onProgress?.({ stage: 'Waiting for another run of this project', fraction: 0 });
    await setTimeout(PAUSE);
    options.signal?.throwIfAborted();
    return doJob(engine, job, options);
  }
}
