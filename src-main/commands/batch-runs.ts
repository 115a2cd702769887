import { existsSync } from 'node:fs';
import { counted } from '../../src-shared/wording';
import type { BatchJob, Outcome } from '../batch/job';
import { withEngine } from '../jobs/engine';
import { untilAborted } from './interrupt';
import { note, warn } from './output';
import { withProgress } from './progress-bar';

export function runHere(jobs: BatchJob[], threads: number | undefined, signal: AbortSignal): Promise<Outcome[]> {
  return withEngine(threads, async (engine) => {
    const { doJob, failure } = await import('../batch/job');
    const outcomes: Outcome[] = [];
    for (const job of jobs) {
      note(`[${outcomes.length + 1}/${jobs.length}] ${job.recording}`);
      const outcome = await withProgress((onProgress) => doJob(engine, job, { signal, onProgress })).catch(failure);
      signal.throwIfAborted();
      outcome.warnings?.forEach(warn);
      if (outcome.error) note(`failed: ${outcome.error}`);
      outcomes.push(outcome);
    }
    return outcomes;
  });
}

export async function runQueued(jobs: BatchJob[], url: string, signal: AbortSignal): Promise<Outcome[]> {
  const [{ openQueue }, { failure, standingOf }] = await Promise.all([
    import('../batch/queue'),
    import('../batch/job'),
  ]);
  const queue = await openQueue({ url, signal, onWarning: warn });
  let finished = 0;
  const reported = (job: BatchJob, outcome: Outcome): Outcome => {
    if (signal.aborted) return outcome;
    note(`[${++finished}/${jobs.length}] ${job.recording}: ${outcome.error ?? outcome.status}`);
    outcome.warnings?.forEach(warn);
    return outcome;
  };
  const submit = async (job: BatchJob): Promise<Outcome> =>
    reported(job, checked(await queue.submit(job).catch(failure)));
  try {
    const outcomes: (Outcome | Promise<Outcome>)[] = [];
    for (const job of jobs) {
      const standing = await standingOf(job).catch(failure);
      signal.throwIfAborted();
      outcomes.push(typeof standing === 'object' ? reported(job, standing) : submit(job));
    }
    const left = jobs.length - finished;
    if (left > 0)
      note(`Waiting for workers to finish ${counted(left, 'recording')}. After Ctrl+C the jobs stay queued.`);
    return await Promise.race([Promise.all(outcomes), untilAborted(signal).then(() => Promise.reject(signal.reason))]);
  } finally {
    await queue.close();
  }
}

/** Only a warning, as network storage may show a new file late. */
function checked(outcome: Outcome): Outcome {
  const { project, warnings = [] } = outcome;
  if (!project || existsSync(project)) return outcome;
  const unseen = `${project}: a worker has it, but it cannot be seen from here. Check that every machine shares that folder.`;
  return { ...outcome, warnings: [...warnings, unseen] };
}
