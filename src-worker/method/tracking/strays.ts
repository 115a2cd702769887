import { mean } from '../../../src-shared/statistics';
import type { Sighting } from './sighting';

/** Seconds from which a gap is long, and sightings before it that the ones after it are measured against. */
const LONG_GAP = 0.35;
const RECENT = 5;

/**
 * A gate that has grown through a long gap nearly always catches something. What is found beyond the last such gap is
 * believed only if it adds up to as many returns as the object would have had in the gap. The sightings are in
 * the order met.
 */
export function withoutStrays(sightings: Sighting[]): Sighting[] {
  let [end, beyond] = [sightings.length, 0];
  for (let k = end - 1; k > 0; k--) {
    beyond += sightings[k].size;
    const missed = Math.abs(sightings[k].frame - sightings[k - 1].frame) - 1;
    if (missed === 0 || Math.abs(sightings[k].time - sightings[k - 1].time) < LONG_GAP) continue;
    const usual = mean(sightings.slice(Math.max(0, k - RECENT), k).map(({ size }) => size));
    if (beyond >= missed * usual) break;
    [end, beyond] = [k, 0];
  }
  return sightings.slice(0, end);
}
