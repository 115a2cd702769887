import type { MethodSettings } from '../../../src-shared/model/settings';
import { LAYERS } from './layers';
import { DISTANCE_STEP, DISTANCE_STEPS } from './parameters';

/** The error rates of Wirges, equations 4.7 and 4.8. Its miss rate is lower than his, as fewer rays are counted. */
const FALSE_POSITIVE = 0.05;
const FALSE_NEGATIVE = 0.3;

function gradedFree(step: number, byte: number): number {
  const seenHeight = [1, 2, 4, 8].filter((layer) => byte & layer).length / LAYERS;
  const miss = 1 - (1 - step / DISTANCE_STEPS) * seenHeight * (1 - FALSE_NEGATIVE);
  return Math.ceil(255 * (1 - miss ** (byte >> 4)));
}

/** The free mass, in 255ths, of each of the 256 transmission bytes at each step of distance. */
export const FREE_MASSES: Record<MethodSettings['masses'], Uint8Array> = {
  graded: Uint8Array.from({ length: 256 * DISTANCE_STEPS }, (_, k) => gradedFree(k >> 8, k & 255)),
  binary: Uint8Array.from({ length: 256 * DISTANCE_STEPS }, (_, k) => (k & 255 ? 255 : 0)),
};

/** `masses` is one of FREE_MASSES, and `distance` the sensor's, in metres. */
export function freeMassOf(masses: Uint8Array, byte: number, distance: number): number {
  return masses[256 * Math.min(DISTANCE_STEPS - 1, (distance / DISTANCE_STEP) | 0) + byte];
}

const GRADED_OCCUPIED = Float64Array.of(0, 1, 2, 3).map((reflections) => 1 - FALSE_POSITIVE ** reflections);

/** The occupied mass, from 0 to 1. Transmissions do not lessen it: conflict goes to the occupied side (Wirges, equation 4.11). */
export function occupiedMass(masses: MethodSettings['masses'], reflections: number): number {
  if (reflections === 0) return 0;
  return masses === 'binary' || reflections > 3 ? 1 : GRADED_OCCUPIED[reflections];
}

/** Two agents' free masses, in 255ths, by the conjunctive rule. */
export function combineFree(a: number, b: number): number {
  return a + b - (((a * b) / 255) | 0);
}
