import { LRUCache } from 'lru-cache';
import { worker } from 'workerpool';
import type { SceneQueries } from '../src-shared/model/scene';
import { PIPELINE } from './method/pipeline';
import type { Unit } from './method/stage';
import { CachedRun, type Job } from './runtime/cached-run';
import { foldersOfScene } from './runtime/keys';
import { stepsOf } from './runtime/scheduler';
import { readJob, type SharedJob } from './runtime/shared-job';

/* What a worker thread can be asked to do. A run's results stay in the cache; a query's answer comes back. */

const runs = new LRUCache<string, CachedRun>({ max: 2 });

function opened(shared: SharedJob, open: (job: Job) => CachedRun): CachedRun {
  const run = runs.get(shared.id) ?? open(readJob(shared));
  runs.set(shared.id, run);
  return run;
}

worker({
  async prepare(shared: SharedJob, stage: string, units: Unit[]) {
    const run = opened(shared, (job) => new CachedRun(stepsOf(PIPELINE), job));
    for (const unit of units) await run.prepare(stage, unit);
  },
  async answer(shared: SharedJob, name: keyof SceneQueries, query: unknown) {
    // Loaded when asked for, since a run's threads never need it.
    const { answer, QUERY_STEPS } = await import('./queries/answers');
    const steps = [...stepsOf(PIPELINE), ...QUERY_STEPS];
    const { run } = opened(shared, (job) => new CachedRun(steps, { ...job, stages: foldersOfScene(steps, job) }));
    return answer(run, name, query);
  },
});
