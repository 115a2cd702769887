import { F, D, I, S, THETA } from './mass';

/** Passable: free, or holding a dynamic object. */
export const P = F | D;

export interface RunThresholds {
  freeRun: number;
  occupiedRun: number;
}

/** A map cell's focal set, P, I, S or THETA, from its longest runs (collaborative grid mapping, equation 4). */
export function backgroundState(free: number, immovable: number, still: number, thresholds: RunThresholds): number {
  if (free >= thresholds.freeRun) return P;
  if (immovable + still < thresholds.occupiedRun) return THETA;
  return immovable >= still ? I : S;
}
