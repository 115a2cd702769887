import type { Progress, RunInput, RunResult } from '../../src-shared/model/run';
import { geometryOf } from '../method/frames';
import type { Geometry, Outcome, Phase, Run, Step, Unit } from '../method/stage';
import { spansOf } from '../method/units';
import { CachedRun, type Job } from './cached-run';
import { foldersOf, pruneCache } from './keys';
import { digestOf } from './net';
import { ProgressClock } from './progress';
import { stampRecording } from './scan-files';

/** A method, as far as the runtime knows it. */
export interface Method {
  phases: Phase[];
  outcomeOf(run: Run): Promise<Outcome>;
}

export interface Workers {
  threads: number;
  /** Returns a function that has some thread put a stage's results for these units into the cache. */
  join(job: Job): (stage: string, units: Unit[]) => Promise<void>;
}

/** Units to a task, at most: enough to be worth a message, few enough to keep every thread busy until the end. */
const MAX_BATCH = 6;
const TASKS_PER_THREAD = 16;

export function stepsOf(phases: Phase[]): Step[] {
  return phases.flatMap(({ steps }) => steps);
}

/** Runs the steps in order, and each step's units on all threads. */
export async function runMethod(
  method: Method,
  input: RunInput,
  workers: Workers,
  onProgress?: (progress: Progress) => void,
): Promise<RunResult> {
  const { settings, cacheFolder } = input;
  const steps = stepsOf(method.phases);
  const { key, absent } = await stampRecording(input.agents);
  const detector = await digestOf(settings.detector);
  const stages = foldersOf(steps, key, settings, detector);
  const start = (geometry: Geometry): { run: Run; prepare: ReturnType<Workers['join']> } => {
    const job = { ...geometry, settings, cacheFolder, stages, absent };
    return { run: new CachedRun(steps, job).run, prepare: workers.join(job) };
  };
  let { run, prepare } = start(geometryOf(input.agents));

  const isActive = ({ per, when }: Step): boolean => per !== undefined && (when?.(input) ?? true);
  const phases = method.phases.filter((phase) => phase.steps.some(isActive));
  const clock = new ProgressClock(phases, onProgress);
  for (const phase of phases) {
    await clock.time(phase, async (report) => {
      for (const { stage, revise } of phase.steps.filter(isActive)) {
        const batches = batchesOf(await run.unitsOf(stage), workers.threads);
        let done = 0;
        // A single task must not fill its phase's bar, as longer steps may follow it.
        const tick = (): void => report(batches.length > 1 ? ++done / batches.length : 0);
        await Promise.all(batches.map((units) => prepare(stage.name, units).then(tick)));
        if (revise) ({ run, prepare } = start(await revise(run)));
      }
    });
  }

  const { extent, offsets, alarms, ...found } = await method.outcomeOf(run);
  // People switch tracking to and fro, and what differs by it is small.
  const switched = foldersOf(steps, key, { ...settings, tracking: !settings.tracking }, detector);
  await pruneCache(cacheFolder, [...Object.values(stages), ...Object.values(switched)]);
  const { frames, placements } = run;
  return {
    ...found,
    index: { settings, frames, placements, stages, absent, extent, offsets, alarms },
    timings: clock.timings,
  };
}

function batchesOf(units: Unit[], threads: number): Unit[][] {
  const size = Math.min(MAX_BATCH, Math.ceil(units.length / (TASKS_PER_THREAD * threads)));
  return units.length === 0 ? [] : spansOf(units.length, size).map(({ first, last }) => units.slice(first, last + 1));
}
