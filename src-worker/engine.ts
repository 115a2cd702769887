import type { Progress, RunIndex, RunInput, RunResult } from '../src-shared/model/run';
import type { SceneQueries } from '../src-shared/model/scene';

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
  close(): Promise<void>;
}
