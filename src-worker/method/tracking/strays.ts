import { mean } from '../../../src-shared/statistics';
import type { Detection } from './detection';

/** Seconds from which a gap is long, and detections before it that the ones after it are measured against. */
const LONG_GAP = 0.35;
const RECENT = 5;

/**
 * A gate that has grown through a long gap nearly always catches something. What is found beyond the last such gap is
 * believed only if it adds up to as many returns as the object would have had in the gap. The detections are in
 * the order met.
 */
export function withoutStrays(detections: Detection[]): Detection[] {
  let [end, beyond] = [detections.length, 0];
  for (let k = end - 1; k > 0; k--) {
    beyond += detections[k].size;
    const missed = Math.abs(detections[k].frame - detections[k - 1].frame) - 1;
    if (missed === 0 || Math.abs(detections[k].time - detections[k - 1].time) < LONG_GAP) continue;
    const usual = mean(detections.slice(Math.max(0, k - RECENT), k).map(({ size }) => size));
    if (beyond >= missed * usual) break;
    [end, beyond] = [k, 0];
  }
  return detections.slice(0, end);
}
