import { LRUCache } from 'lru-cache';
import { collectSooner, noteDropped, notePassing } from './collector';
import { SiblingChannel } from './siblings';

/** Bytes: enough to hold all that a short recording makes, and enough for the part of the map that a task moves about in. */
const ROOMY = 128 * 2 ** 20;
const TIGHT = 16 * 2 ** 20;

let values = new LRUCache<string, object>({ maxSize: ROOMY });
let isStreaming = false;

const siblings = SiblingChannel.ofThread(({ file, value, size }) => isStreaming || keep(file, value, size));

/**
 * Where a run's scans do not all fit, each stage would push out what the next needs first. From then on, the thread
 * keeps only what is costly to load.
 */
export function expectBytes(total: number): void {
  if (isStreaming || !(total > ROOMY)) return;
  isStreaming = true;
  values = new LRUCache({ maxSize: TIGHT });
  collectSooner();
}

/** While all fits, a run's threads hold the same values, in shared memory. */
export function isSharing(): boolean {
  return siblings !== undefined && !isStreaming;
}

/** The value of a cache file, if it was used lately. */
export function recentValue(file: string): object | undefined {
  if (!values.has(file)) siblings?.poll();
  return values.get(file);
}

const readLately = new LRUCache<string, true>({ max: 2000 });

let isBrowsed = false;

/** For a thread that serves the window, which comes back to most of what it has shown. */
export function expectBrowsing(): void {
  isBrowsed = true;
}

/** Notes that the file is being read, and says whether it is likely to be asked for again. */
export function isWorthKeeping(file: string): boolean {
  const known = isBrowsed || readLately.has(file);
  readLately.set(file, true);
  return known;
}

export function keepRecent(file: string, value: object, size: number, { isCostly = false } = {}): void {
  if (isStreaming && !isCostly) return notePassing(size);
  keep(file, value, size);
  if (isSharing()) siblings?.send({ file, value, size });
}

function keep(file: string, value: object, size: number): void {
  const total = values.calculatedSize + size;
  values.set(file, value, { size });
  noteDropped(total - values.calculatedSize);
}
