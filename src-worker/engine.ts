import { availableParallelism } from 'node:os';
import { TerminateError, type Pool } from 'workerpool';
import { InputError, isInputError } from '../src-shared/errors';
import type { Progress, RunIndex, RunInput, RunResult } from '../src-shared/model/run';
import type { SceneQueries } from '../src-shared/model/scene';
import { withLidarsApart } from './method/lidars';
import type { Job } from './runtime/cached-run';
import type { Workers } from './runtime/scheduler';
import { shareJob } from './runtime/shared-job';
import { createPool, stopPool } from './runtime/threads';

export interface RunOptions {
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}

/** A finished run's scene. Its answers come from the cache, and from the scans where the cache lacks them. */
export interface Scene {
  ask<K extends keyof SceneQueries>(
    name: K,
    query: Parameters<SceneQueries[K]>[0],
  ): Promise<ReturnType<SceneQueries[K]>>;
}

/** The method on a pool of worker threads: all that the layers above need of it. */
export interface Engine {
  /** Rejects with the signal's reason when aborted. What was finished stays in the cache, so the next run resumes. */
  run(input: RunInput, options?: RunOptions): Promise<RunResult>;
  scene(input: Omit<RunInput, 'settings'>, index: RunIndex): Scene;
  /** These start the threads of the next run and of the scene, so that neither need wait for them. */
  prepareRun(): void;
  prepareScene(): void;
  close(): Promise<void>;
}

export interface EngineOptions {
  /** The bundle of entry.ts. */
  workerFile: string;
  /** By default one for each core, up to MAX_THREADS. */
  threads?: number;
}

/** Each thread keeps a few hundred megabytes, which a laptop with many cores cannot spare for all of them. */
const MAX_THREADS = 8;

const CRASHED = 'A worker thread crashed, perhaps for lack of memory. Nothing is lost: try again, with fewer threads.';

/** The method never sees cameras, so that none can change its results or its cache's keys. */
const sensorsOf = (agents: RunInput['agents']): RunInput['agents'] =>
  withLidarsApart(agents.map((agent) => ({ ...agent, cameras: undefined })));

export function createEngine({
  workerFile,
  threads = Math.min(MAX_THREADS, availableParallelism()),
}: EngineOptions): Engine {
  // The scene has threads of its own, so that the window stays live during a run, and outlives a cancelled one.
  let scenePool: Pool | undefined;
  const prepareScene = (): Pool => (scenePool ??= createPool(workerFile, Math.min(2, threads)));
  const runPools = new Set<Pool>();
  const stopping = new Set<Promise<unknown>>();
  let nextPool: Pool | undefined;
  const prepareRun = (): Pool => {
    runPools.add((nextPool ??= createPool(workerFile, threads)));
    return nextPool;
  };
  return {
    prepareRun,
    async run(given, { signal, onProgress } = {}) {
      const input = { ...given, agents: sensorsOf(given.agents) };
      signal?.throwIfAborted();
      const pool = prepareRun();
      nextPool = undefined;
      const stop = (): void => void pool.terminate(true);
      const join: Workers['join'] = (job) => tasksOn(pool, 'prepare', job, signal);
      signal?.addEventListener('abort', stop);
      let result: RunResult | undefined;
      try {
        // Loaded only now, so that the threads start meanwhile.
        const [{ PIPELINE }, { outcomeOf }, { runMethod }] = await Promise.all([
          import('./method/pipeline'),
          import('./method/outcome'),
          import('./runtime/scheduler'),
        ]);
        return (result = await runMethod({ phases: PIPELINE, outcomeOf }, input, { threads, join }, onProgress));
      } finally {
        signal?.removeEventListener('abort', stop);
        const stopped = stopPool(pool).finally(() => stopping.delete(stopped));
        runPools.delete(pool);
        stopping.add(stopped);
        // A finished run's threads are idle, and may end while its labels are saved.
        if (!result) await stopped;
        signal?.throwIfAborted();
      }
    },
    prepareScene,
    scene(input, index) {
      return { ask: tasksOn(prepareScene(), 'answer', { ...input, ...index, agents: sensorsOf(input.agents) }) };
    },
    async close() {
      await Promise.all([...[...(scenePool ? [scenePool] : []), ...runPools].map(stopPool), ...stopping]);
    },
  };
}

/** Calls one of entry.ts's functions for this job, on whichever thread is free. */
function tasksOn(
  pool: Pool,
  task: 'prepare' | 'answer',
  job: Job,
  signal?: AbortSignal,
): <T>(...given: unknown[]) => Promise<T> {
  const shared = shareJob(job);
  return async (...given) => {
    // A pool that is given a task starts its threads again, even after it was terminated.
    signal?.throwIfAborted();
    try {
      return await pool.exec(task, [shared, ...given]);
    } catch (error) {
      if (error instanceof TerminateError) throw new Error(CRASHED, { cause: error });
      throw isInputError(error) ? new InputError(error.message) : error;
    }
  };
}
