import { Command } from 'commander';
import { basename } from 'node:path';
import { InputError } from '../../src-shared/errors';
import { DEFAULT_SETTINGS, withAssignments } from '../../src-shared/model/settings';
import { counted } from '../../src-shared/wording';
import type { BatchJob, Outcome } from '../batch/job';
import { withEngine } from '../jobs/engine';
import { interruption, untilAborted } from './interrupt';
import { jsonOption, setOption, settingsHelp, threadsOption } from './options';
import { note, print, table, warn, type OutputOptions } from './output';
import { withProgress } from './progress-bar';

interface Options extends OutputOptions {
  out: string;
  list?: string;
  set?: string[];
  threads?: number;
  queue?: string;
}

type Result = Omit<BatchJob, 'assignments'> & Outcome;

export const batchCommand = new Command('batch')
  .description('generate labels for many recordings, here or through a queue')
  .argument('[RECORDING...]', 'recordings, or folders of recordings')
  .requiredOption('--out <DIR>', 'the folder for the projects')
  .option('--list <FILE>', 'a text file with a recording on each line')
  .addOption(setOption())
  .addOption(threadsOption().conflicts('queue'))
  .option('--queue <URL>', 'hand the jobs to workers through Redis at redis://HOST:PORT, and wait for them')
  .addOption(jsonOption())
  .addHelpText('after', settingsHelp)
  .action(async (named: string[], options: Options) => {
    const { out, list, set = [], queue, threads } = options;
    withAssignments(DEFAULT_SETTINGS, set);
    const { planBatch, readList } = await import('../batch/plan');
    const paths = [...named, ...(list === undefined ? [] : await readList(list))];
    // As from a blank line under Slurm; it must not stand for the current folder.
    if (paths.includes('') || !out) throw new InputError('A path is empty.');
    if (paths.length === 0) throw new InputError('Name the recordings, or give a file of them with --list.');
    const jobs = await planBatch(paths, out, set);
    const signal = interruption();
    const outcomes = await (queue === undefined ? runHere(jobs, threads, signal) : runQueued(jobs, queue, signal));

    const results = jobs.map(({ recording, project }, index): Result => ({ recording, project, ...outcomes[index] }));
    print(options, { results }, summary(results));
    const failed = results.filter(({ status }) => status === 'failed');
    if (failed.length > 0) process.exitCode = failed.every(({ badInput }) => badInput) ? 2 : 1;
  });

function runHere(jobs: BatchJob[], threads: number | undefined, signal: AbortSignal): Promise<Outcome[]> {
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

async function runQueued(jobs: BatchJob[], url: string, signal: AbortSignal): Promise<Outcome[]> {
  const [{ openQueue }, { failure, priorOutcome }] = await Promise.all([
    import('../batch/queue'),
    import('../batch/job'),
  ]);
  const queue = await openQueue({ url, signal, onWarning: warn });
  note(`Waiting for workers to finish ${counted(jobs.length, 'recording')}. After Ctrl+C the jobs stay queued.`);
  let finished = 0;
  const outcomes = jobs.map(async (job) => {
    const outcome = (await priorOutcome(job).catch(failure)) ?? (await queue.submit(job));
    if (!signal.aborted) note(`[${++finished}/${jobs.length}] ${job.recording}: ${outcome.error ?? outcome.status}`);
    return outcome;
  });
  try {
    return await Promise.race([Promise.all(outcomes), untilAborted(signal).then(() => Promise.reject(signal.reason))]);
  } finally {
    await queue.close();
  }
}

function summary(results: Result[]): string {
  const rows = results.map(({ project, status, tracks, seconds, warnings, error }) => [
    basename(project),
    status,
    String(tracks ?? ''),
    seconds?.toFixed(1) ?? '',
    error ?? (warnings?.length ? counted(warnings.length, 'warning') : ''),
  ]);
  return table([['Project', 'Status', 'Tracks', 'Seconds', 'Note'], ...rows]);
}
