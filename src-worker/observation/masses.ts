import type { Settings } from '../../src-shared/model/settings';
import { LAYERS } from './layers';

/** The sensor model of Wirges, equations 4.7 and 4.8. Its miss rate is lower than his, as fewer rays are counted. */
const FALSE_POSITIVE = 0.05;
const FALSE_NEGATIVE = 0.3;
/** Metres. */
const MAX_DISTANCE = 300;
const DISTANCE_STEP = 10;

/** The free mass, in 255ths, of each transmission byte at each step of distance. */
const GRADED_FREE = Array.from({ length: MAX_DISTANCE / DISTANCE_STEP }, (_, step) =>
  Uint8Array.from({ length: 256 }, (_, byte) => {
    const seenHeight = [1, 2, 4, 8].filter((layer) => byte & layer).length / LAYERS;
    const miss = 1 - (1 - (step * DISTANCE_STEP) / MAX_DISTANCE) * seenHeight * (1 - FALSE_NEGATIVE);
    return Math.ceil(255 * (1 - miss ** (byte >> 4)));
  }),
);
const BINARY_FREE = Uint8Array.from({ length: 256 }, (_, byte) => (byte ? 255 : 0));

/** The free mass, in 255ths, of each transmission byte at this distance from the sensor. */
export function freeMasses(masses: Settings['masses'], distance: number): Uint8Array {
  if (masses === 'binary') return BINARY_FREE;
  return GRADED_FREE[Math.min(GRADED_FREE.length - 1, (distance / DISTANCE_STEP) | 0)];
}

/** From 0 to 1. Transmissions do not lessen it: conflict goes to the occupied side (Wirges, equation 4.11). */
export function occupiedMass(masses: Settings['masses'], reflections: number): number {
  if (reflections === 0) return 0;
  return masses === 'binary' || reflections > 3 ? 1 : 1 - FALSE_POSITIVE ** reflections;
}

/** Two agents' free masses, in 255ths, by the conjunctive rule. */
export function combineFree(a: number, b: number): number {
  return a + b - (((a * b) / 255) | 0);
}
