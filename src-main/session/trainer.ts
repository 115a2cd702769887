import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import * as z from 'zod';
import type { Training } from '../../src-shared/api/app';
import { MAX_STEPS, TRAINING_SETS, type LossPoint, type TrainingReport } from '../../src-shared/api/training';
import { InputError } from '../../src-shared/errors';
import { withEngine } from '../jobs/engine';
import { JobRunner } from '../jobs/job-runner';
import { lockProject } from '../project/lock';
import { hasWorkshop, workshopOf } from '../training/workshop';
import { StateFile } from './state-file';

export const trainingSchema = z.object({
  projects: z.array(z.string()).min(1),
  out: z.string(),
  labels: z.enum(TRAINING_SETS).default('working'),
  steps: z.int().min(1).max(MAX_STEPS).optional(),
  replace: z.boolean().default(false),
});

const attemptSchema = z.object({
  request: trainingSchema,
  curve: z.array(z.object({ step: z.number(), loss: z.number() })),
  steps: z.number().optional(),
});
type Attempt = z.infer<typeof attemptSchema>;

/** As many as a chart can show: the curve goes out with every announcement of the state. */
const MOST_POINTS = 400;

function thinned(curve: LossPoint[]): LossPoint[] {
  const stride = Math.ceil(curve.length / MOST_POINTS);
  return curve.filter((_, k) => k % stride === 0 || k === curve.length - 1);
}

/** Trains one detector at a time, beside the runs. A training that is stopped is remembered after the app has closed. */
export class Trainer {
  private readonly file: StateFile<Attempt | null>;
  private readonly jobs: JobRunner;
  private attempt?: Attempt & { report?: TrainingReport };

  constructor(
    stateFolder: string,
    private readonly announce: () => void,
  ) {
    this.file = new StateFile(join(stateFolder, 'training.json'), attemptSchema.nullable(), null);
    this.jobs = new JobRunner({ progressed: announce, changed: announce });
    this.attempt = this.file.read() ?? undefined;
  }

  get training(): Training | undefined {
    if (!this.attempt) return undefined;
    const [{ report, ...attempt }, { job }] = [this.attempt, this.jobs];
    if (job?.status === 'running') return { ...attempt, status: 'running', job };
    if (report) return { ...attempt, status: 'done', report };
    if (hasWorkshop(attempt.request.out)) return { ...attempt, status: 'stopped', error: job?.error };
    return job?.error === undefined ? undefined : { ...attempt, status: 'failed', error: job.error };
  }

  start(request: Attempt['request']): void {
    this.requireIdle();
    const { training } = this;
    const earlier = training?.status === 'stopped' && training.request.out === request.out ? training : undefined;
    const attempt: Trainer['attempt'] = {
      request,
      curve: earlier?.curve ?? [],
      steps: request.steps ?? earlier?.steps,
    };
    this.attempt = attempt;
    this.file.write(attempt);
    const onLoss = (curve: LossPoint[], steps: number): void => {
      [attempt.curve, attempt.steps] = [thinned(curve), steps];
      this.file.write(attempt);
      this.announce();
    };
    this.jobs.start('training', async (options) => {
      const { trainDetector } = await import('../training/train');
      // On the session's engine, its samples would keep the window's scene waiting.
      attempt.report = await withEngine(undefined, (engine) => trainDetector(engine, request, { ...options, onLoss }));
      this.file.write(null);
    });
  }

  cancel(): Promise<void> {
    return this.jobs.cancel();
  }

  async discard(): Promise<void> {
    this.requireIdle();
    const { training } = this;
    if (training?.status === 'stopped') {
      // Another Gridtruth may have taken it up.
      const lock = lockProject(training.request.out);
      await rm(workshopOf(training.request.out), { recursive: true, force: true }).finally(() => lock.release());
    }
    this.attempt = undefined;
    this.file.write(null);
    this.announce();
  }

  private requireIdle(): void {
    if (this.jobs.job?.status === 'running')
      throw new InputError('A training is in progress. Wait for it, or cancel it.');
  }
}
