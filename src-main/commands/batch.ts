import { Command, InvalidArgumentError } from 'commander';
import { basename, relative, resolve, sep } from 'node:path';
import { contains } from '../../src-formats/files';
import { InputError } from '../../src-shared/errors';
import { DEFAULT_SETTINGS, withAssignments } from '../../src-shared/model/settings';
import type { BatchJob, Outcome } from '../batch/job';
import { runHere, runQueued } from './batch-runs';
import { interruption } from './interrupt';
import { forceOption, jsonOption, setOption, settingsHelp, threadsOption } from './options';
import { print, table, warn, type OutputOptions } from './output';
import { withProgress } from './progress-bar';

interface Options extends OutputOptions {
  out: string;
  list?: string;
  set?: string[];
  force?: boolean;
  threads?: number;
  queue?: string;
  shard?: Shard;
}

/** One of `count` equal parts of a batch, numbered from 1. */
interface Shard {
  number: number;
  count: number;
}

type Result = Pick<BatchJob, 'recording' | 'project'> & Outcome;

export const batchCommand = new Command('batch')
  .description('generate labels for many recordings, here or through a queue')
  .argument('[RECORDING...]', 'recordings, or folders of recordings')
  .requiredOption('--out <DIR>', 'the folder for the projects')
  .option('--list <FILE>', 'a text file with a recording on each line')
  .option('--shard <K/N>', 'do only the Kth recording and every Nth after it, as one task of an array', parseShard)
  .addOption(setOption())
  .addOption(forceOption())
  .addOption(threadsOption().conflicts('queue'))
  .option('--queue <URL>', 'hand the jobs to workers through Redis at redis://HOST:PORT, and wait for them')
  .addOption(jsonOption())
  .addHelpText('after', settingsHelp)
  .action(async (named: string[], options: Options) => {
    const { out, list, set = [], queue, threads, shard, force } = options;
    const settings = withAssignments(DEFAULT_SETTINGS, set);
    const [{ planBatch }, { passedOver, readList }, { watchingSurveys }, { requireModel }] = await Promise.all([
      import('../batch/plan'),
      import('../batch/recordings'),
      import('../jobs/surveys'),
      import('../project/detector'),
    ]);
    // Where the batch names no model, each project may have its own.
    if (set.some((assignment) => assignment.startsWith('detector='))) await requireModel(settings);
    const paths = [...named, ...(list === undefined ? [] : await readList(list))];
    // As from a variable that is not set; it must not stand for the current folder.
    if (paths.includes('') || !out) throw new InputError('A path is empty.');
    if (paths.length === 0) throw new InputError('Name the recordings, or give a file of them with --list.');
    // Every shard plans the whole, so that all agree on the projects' names.
    const signal = interruption();
    const planned = await withProgress((onProgress) =>
      watchingSurveys({ signal, onProgress }, () => planBatch(paths, out, set)),
    );
    const jobs = planned
      .filter((_, index) => !shard || (index % shard.count) + 1 === shard.number)
      .map((job) => (force ? { ...job, force } : job));
    const recordings = planned.map(({ recording }) => recording);
    const passed: string[] = [];
    for (const path of paths) passed.push(...(await passedOver(resolve(path), recordings, resolve(out))));
    const outcomes = await (queue === undefined ? runHere(jobs, threads, signal) : runQueued(jobs, queue, signal));

    const results = jobs.map(({ recording, project }, index): Result => ({ recording, project, ...outcomes[index] }));
    for (const folder of passed)
      warn(`${folder}: passed over, as no recording was found there. Name it to run it, or to learn why not.`);
    print(options, { results, passedOver: passed }, summary(results));
    const failed = results.filter(({ status }) => status === 'failed');
    if (failed.length > 0) process.exitCode = failed.every(({ badInput }) => badInput) ? 2 : 1;
  });

function parseShard(text: string): Shard {
  const [, number, count] = (/^(\d+)\/(\d+)$/.exec(text) ?? []).map(Number);
  if (number >= 1 && number <= count) return { number, count };
  throw new InvalidArgumentError('It must be K/N, with K from 1 to N, such as 3/20.');
}

/** From the current folder, if it lies below that. */
function shortened(path: string): string {
  return (contains('', path) && relative('', path)) || path;
}

function summary(results: Result[]): string {
  // A row has the first of its notes, and the others stand below that.
  const rows = results.flatMap(({ recording, project, status, tracks, seconds, warnings = [], error }) => {
    const [first = '', ...others] = (error?.split('\n') ?? warnings).map((note) =>
      note.replace(`${recording}${sep}`, ''),
    );
    return [
      [basename(project), status, String(tracks ?? ''), seconds?.toFixed(1) ?? '', shortened(recording), first],
      ...others.map((note) => ['', '', '', '', '', note]),
    ];
  });
  return table([['Project', 'Status', 'Tracks', 'Seconds', 'Recording', 'Note'], ...rows]);
}
