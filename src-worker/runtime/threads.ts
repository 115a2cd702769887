import { setTimeout } from 'node:timers/promises';
import { pool, type Pool } from 'workerpool';

/** Threads that run the bundle of entry.ts. They start at once. */
export function createPool(workerFile: string, threads: number): Pool {
  return pool(workerFile, {
    workerType: 'thread',
    maxWorkers: threads,
    minWorkers: threads,
    // Small enough for a frame's arrays to be freed soon, and their memory used again.
    workerThreadOpts: { resourceLimits: { maxYoungGenerationSizeMb: 6 } },
  });
}

/** Milliseconds. */
const STOP_PATIENCE = 5000;

/** A thread that does not end must not hold back a finished run's labels. */
export async function stopPool(threads: Pool): Promise<void> {
  await Promise.race([threads.terminate(true), setTimeout(STOP_PATIENCE, undefined, { ref: false })]);
}
