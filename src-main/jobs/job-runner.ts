import type { Job } from '../../src-shared/api/app';
import { InputError, messageOf } from '../../src-shared/errors';
import type { RunOptions } from '../../src-worker/engine';
import { RunRefused } from './generate';
import { watchingSurveys } from './surveys';
import { withTimeLeft } from './time-left';

/** Milliseconds between reports within a stage. */
const REPORT_INTERVAL = 100;

export type Work = (options: Required<RunOptions>) => Promise<void>;

function failureOf(error: unknown): Partial<Job> {
  const refused = error instanceof RunRefused;
  return { status: 'failed', error: refused ? error.causes.join('. ') : messageOf(error), ...(refused && { refused }) };
}

/** Runs one job at a time in the background. */
export class JobRunner {
  /** The one in progress, or the last. */
  job?: Job;
  private active?: { controller: AbortController; stopped: Promise<void> };

  constructor(private readonly listener: { progressed(job: Job): void; changed(): void }) {}

  requireIdle(): void {
    if (this.active) throw new InputError('A run is in progress. Wait for it, or cancel it.');
  }

  start(kind: Job['kind'], work: Work): Job {
    this.requireIdle();
    const job: Job = (this.job = { kind, status: 'running', stage: 'Starting', fraction: 0 });
    const controller = new AbortController();
    const { signal } = controller;
    let reportedAt = 0;
    const onProgress = withTimeLeft((progress) => {
      const due = progress.stage !== job.stage || performance.now() - reportedAt >= REPORT_INTERVAL;
      if (!due || job.status !== 'running') return;
      reportedAt = performance.now();
      this.listener.progressed(Object.assign(job, progress));
    });
    const stopped = watchingSurveys({ signal, onProgress }, () => work({ signal, onProgress }))
      .then<Partial<Job>, Partial<Job>>(
        () => ({ status: 'done', fraction: 1 }),
        (error) => (signal.aborted ? { status: 'cancelled' } : failureOf(error)),
      )
      .then((outcome) => {
        Object.assign(job, outcome, { secondsLeft: undefined });
        this.active = undefined;
        this.listener.changed();
      });
    this.active = { controller, stopped };
    this.listener.changed();
    return job;
  }

  async cancel(): Promise<void> {
    this.active?.controller.abort();
    await this.active?.stopped;
  }
}
