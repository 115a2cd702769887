import { randomUUID } from 'node:crypto';
import { setTimeout } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { pool, type Pool } from 'workerpool';
import type { Siblings } from './cache/siblings';

/**
 * Typed arrays live outside the JavaScript heap, and Node 24's V8 answers each 64 MB of them with a full collection:
 * a tenth of a run's time. The first flag, which other versions may not know, has it weigh them with the heap instead.
 * The second keeps the two together from growing to four times what is in use.
 */
if (process.versions.v8.startsWith('13.6.')) {
  setFlagsFromString('--external-memory-accounted-in-global-limit --heap-growing-percent=40');
  // The main thread's young generation would grow to 128 MB over a long run's many tasks. A thread's starts full size.
  setFlagsFromString('--semi-space-growth-factor=1 --min-semi-space-size=8');
}

/**
 * In Electron 25, threads can hang as they end. The likely cause is that a thread waits for its background compilations
 * while one of those waits for it to collect garbage, so threads started from here on compile in the foreground.
 */
if (process.versions.electron && parseInt(process.versions.node) < 24)
  setFlagsFromString('--no-concurrent-recompilation');

/** Threads that run the bundle of entry.ts. They start at once. */
export function createPool(workerFile: string, threads: number): Pool {
  const workerData: Siblings = { siblings: threads > 1 ? randomUUID() : undefined };
  return pool(workerFile, {
    workerType: 'thread',
    maxWorkers: threads,
    minWorkers: threads,
    // Small enough for a frame's arrays to be freed soon, and their memory used again.
    workerThreadOpts: { workerData, resourceLimits: { maxYoungGenerationSizeMb: 24 } },
  });
}

/** Milliseconds. */
const STOP_PATIENCE = 5000;

/** A thread that does not end must not hold back a finished run's labels. */
export async function stopPool(threads: Pool): Promise<void> {
  await Promise.race([threads.terminate(true), setTimeout(STOP_PATIENCE, undefined, { ref: false })]);
}
