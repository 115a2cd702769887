import { LRUCache } from 'lru-cache';
import { noteDropped } from './collector';
import { SiblingChannel } from './siblings';

/** Bytes: enough to hold all that a short recording makes, and enough for what one task of a long one comes back to. */
const ROOMY = 128 * 2 ** 20;
const TIGHT = 56 * 2 ** 20;

let values = new LRUCache<string, object>({ maxSize: ROOMY });

const siblings = SiblingChannel.ofThread(({ file, value, size }) => isSharing() && keep(file, value, size));

/** While all fits, a run's threads hold the same values, in shared memory. Otherwise each keeps to its own work. */
export function isSharing(): boolean {
  return siblings !== undefined && values.maxSize === ROOMY;
}

/** The value of a cache file, if it was used lately. */
export function recentValue(file: string): object | undefined {
  if (!values.has(file)) siblings?.poll();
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
  keep(file, value, size);
  if (isSharing()) siblings?.send({ file, value, size });
}

function keep(file: string, value: object, size: number): void {
  const total = values.calculatedSize + size;
  values.set(file, value, { size });
  noteDropped(total - values.calculatedSize);
}
