import { setFlagsFromString } from 'node:v8';
import { pool, type Pool } from 'workerpool';

/**
 * Typed arrays live outside the JavaScript heap, and Node 24's V8 answers each 64 MB of them with a full collection:
 * a tenth of a run's time. The first flag, which other versions may not know, has it weigh them with the heap instead.
 * The second keeps the two together from growing to four times what is in use.
 */
if (process.versions.v8.startsWith('13.6.')) {
  setFlagsFromString('--external-memory-accounted-in-global-limit --heap-growing-percent=40');
}

/**
 * In an older Electron, a thread that ends waits for its background compilations, while one of them may be waiting for
 * that thread to collect garbage: the run, and quitting, then hang. Threads started from here on compile in the foreground.
 */
if (process.versions.electron && parseInt(process.versions.node) < 24)
  setFlagsFromString('--no-concurrent-recompilation');

/** Threads that run the bundle of entry.ts. `started` of them start at once, and the others when needed. */
export function createPool(workerFile: string, threads: number, started = 0): Pool {
  return pool(workerFile, {
    workerType: 'thread',
    maxWorkers: threads,
    minWorkers: started,
    // Small enough for a frame's arrays to be freed soon, and their memory used again.
    workerThreadOpts: { resourceLimits: { maxYoungGenerationSizeMb: 24 } },
  });
}
