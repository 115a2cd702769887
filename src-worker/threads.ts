import { setTimeout } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { pool, type Pool } from 'workerpool';
import type { Keeping } from './cache/recent';
import { siblingPorts } from './cache/siblings';

/** For Node 24's V8 alone, as other versions may not know them. */
const COLLECTOR_FLAGS = [
  // Typed arrays lie outside the heap, and each 64 MB of them would cause a full collection: a tenth of a run's time.
  '--external-memory-accounted-in-global-limit',
  // The main thread's young generation would grow to 128 MB over a long run. The other threads' start at full size.
  '--semi-space-growth-factor=1',
  '--min-semi-space-size=8',
];

if (process.versions.v8.startsWith('13.6.')) setFlagsFromString(COLLECTOR_FLAGS.join(' '));

/**
 * In Electron 25, threads can hang as they end. The likely cause is that a thread waits for its background compilations
 * while one of those waits for it to collect garbage, so threads started from here on compile in the foreground.
 */
if (process.versions.electron && parseInt(process.versions.node) < 24)
  setFlagsFromString('--no-concurrent-recompilation');

/** Threads that run the bundle of entry.ts. They start at once. */
export function createPool(workerFile: string, threads: number, { isBrowsed = false } = {}): Pool {
  const ports = siblingPorts(threads);
  return pool(workerFile, {
    workerType: 'thread',
    maxWorkers: threads,
    minWorkers: threads,
    onCreateWorker() {
      // A thread that replaces a crashed one gets none, and reads what the others have made from the disk.
      const siblings = ports.pop() ?? [];
      const workerData: Keeping = { siblings, isBrowsed };
      // Small enough for a frame's arrays to be freed soon, and their memory used again.
      const resourceLimits = { maxYoungGenerationSizeMb: 24 };
      return { workerThreadOpts: { workerData, transferList: siblings, resourceLimits } };
    },
  });
}

/** Milliseconds. */
const STOP_PATIENCE = 5000;

/** A thread that does not end must not hold back a finished run's labels. */
export async function stopPool(threads: Pool): Promise<void> {
  await Promise.race([threads.terminate(true), setTimeout(STOP_PATIENCE, undefined, { ref: false })]);
}
