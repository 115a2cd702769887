import { Command } from 'commander';
import { messageOf } from '../../src-shared/errors';
import { counted } from '../../src-shared/wording';
import { withEngine } from '../jobs/engine';
import { interruption, untilAborted } from './interrupt';
import { jsonOption, threadsOption } from './options';
import { note, print, warn, type OutputOptions } from './output';
import { withProgress } from './progress-bar';

export const workerCommand = new Command('worker')
  .description("take a batch's jobs from a queue, until stopped")
  .requiredOption('--queue <URL>', 'Redis, as redis://HOST:PORT')
  .addOption(threadsOption())
  .addOption(jsonOption())
  .action(async (options: OutputOptions & { queue: string; threads?: number }) => {
    const [{ takeJobs }, { doJob }] = await Promise.all([import('../batch/queue'), import('../batch/job')]);
    const signal = interruption();
    const done: string[] = [];
    await withEngine(options.threads, async (engine) => {
      const worker = await takeJobs({ url: options.queue, signal, onWarning: warn }, async (job) => {
        note(`Starting ${job.recording}`);
        try {
          const outcome = await withProgress((onProgress) => doJob(engine, job, { signal, onProgress }));
          const { status, project = job.project } = outcome;
          if (status === 'done') done.push(project);
          outcome.warnings?.forEach(warn);
          note(`${project}: ${status}`);
          return outcome;
        } catch (error) {
          note(`${job.project}: ${messageOf(error)}`);
          throw error;
        }
      });
      note('Waiting for jobs. Ctrl+C stops the worker.');
      await untilAborted(signal);
      await worker.close();
    });
    print(options, { done }, `${counted(done.length, 'recording')} done`);
  });
