import { LRUCache } from 'lru-cache';
import { noteDropped } from './collector';

/** Bytes: enough to hold all that a short recording makes, and enough for what one task of a long one comes back to. */
const ROOMY = 128 * 2 ** 20;
const TIGHT = 56 * 2 ** 20;

let values = new LRUCache<string, object>({ maxSize: ROOMY });

/** The thread's value of a cache file, if it was used lately. */
export function recentValue(file: string): object | undefined {
  return values.get(file);
}

/** Where a run's scans do not all fit, each stage pushes out what the next needs first, and more room would be wasted. */
export function expectBytes(total: number): void {
  if (values.maxSize === ROOMY && total > ROOMY) values = new LRUCache({ maxSize: TIGHT });
}

/** Of the value that `recentValue` would give, or 0. */
export function recentSize(file: string): number {
  return values.info(file)?.size ?? 0;
}

export function keepRecent(file: string, value: object, size: number): void {
  const total = values.calculatedSize + size;
  values.set(file, value, { size });
  noteDropped(total - values.calculatedSize);
}
