import { LRUCache } from 'lru-cache';
import { workerData, type MessagePort } from 'node:worker_threads';
import { collectSooner, noteDropped, notePassing } from './collector';
import { SiblingChannel, type RecentValue } from './siblings';

/** What a thread is told when it starts. */
export interface Keeping {
  /** To the other threads of its pool. */
  siblings?: MessagePort[];
  /** Whether it serves the window, which comes back to most of what it has shown. */
  isBrowsed?: boolean;
}

/** How a thread came by a value. */
export type Origin = 'made' | 'read' | 'inflated';

/** Where a value stays: nowhere, with its thread, or in memory that all threads of the pool see. */
export type Home = 'none' | 'thread' | 'pool';

/** Bytes: enough to hold all that a short recording makes, and enough for the part of the map that a task moves about in. */
const ROOMY = 128 * 2 ** 20;
const TIGHT = 16 * 2 ** 20;

const { siblings, isBrowsed }: Keeping = workerData ?? {};
const channel = siblings?.length ? new SiblingChannel(siblings, (sent) => isStreaming || keep(sent)) : undefined;
const readLately = new LRUCache<string, true>({ max: 2000 });
let values = new LRUCache<string, object>({ maxSize: ROOMY });
let isStreaming = false;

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

/** The value of a cache file, if it was used lately. */
export function recentValue(file: string): object | undefined {
  if (!values.has(file)) channel?.poll();
  return values.get(file);
}

/** To be asked once each time that the file's value is made or loaded. */
export function homeFor(file: string, origin: Origin): Home {
  if (isStreaming) return origin === 'inflated' ? 'thread' : 'none';
  if (origin === 'read' && !isBrowsed && !readLately.get(file)) {
    // What is read only once had better leave its memory to the next: fresh memory costs more than reading.
    readLately.set(file, true);
    return 'none';
  }
  return channel ? 'pool' : 'thread';
}

/** A value whose home is the pool must lie in shared memory. */
export function settle(home: Home, recent: RecentValue): void {
  if (home === 'none') return notePassing(recent.size);
  keep(recent);
  if (home === 'pool') channel?.send(recent);
}

function keep({ file, value, size }: RecentValue): void {
  const total = values.calculatedSize + size;
  values.set(file, value, { size });
  noteDropped(total - values.calculatedSize);
}
