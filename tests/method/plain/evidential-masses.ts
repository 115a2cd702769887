import { EPSILON, GAMMA } from '../../../src-worker/method/dynamics/parameters';
import { M_D, M_F, M_FD, M_S, M_SD } from '../../../src-worker/method/dynamics/grid-filter';

/*
 * The cell equations of the filter that Ye et al. build on (Steyer, Tanzmeister and Wollherr, 2018). They are a
 * reconstruction: docs/method.md lists them. Each works in place on a cell's five masses.
 */

export function setPassable(masses: Float32Array, passable: number): void {
  masses[M_F] = masses[M_S] = masses[M_D] = masses[M_SD] = 0;
  masses[M_FD] = passable;
}

/** `arriving` is the weight of the particles that have moved into the cell. Free space is predicted as passable. */
export function predictMasses(masses: Float32Array, arriving: number, steps = 1): void {
  const kept = Math.max(0, 1 - EPSILON * steps);
  const dynamic = Math.min(kept, arriving);
  const still = masses[M_S];
  const passable = (masses[M_F] + masses[M_FD]) / (1 - masses[M_D]);
  masses[M_F] = 0;
  masses[M_S] = kept * still;
  masses[M_D] = kept * dynamic * (1 - still);
  masses[M_SD] *= kept * (1 - dynamic);
  // Bounded, since dividing by 1 − D can lift it above what static mass leaves over.
  const left = 1 - masses[M_S] - masses[M_D] - masses[M_SD];
  masses[M_FD] = Math.min(left, kept * (1 - dynamic) * passable);
}

/** `crowding` is the root of the cell's share of the most particles. Returns the newly unclassified occupancy. */
export function updateMasses(masses: Float32Array, occupied: number, free: number, crowding: number): number {
  const s = masses[M_S];
  const d = masses[M_D];
  const u = masses[M_SD];
  const p = masses[M_FD];
  const t = Math.max(0, 1 - s - d - u - p);
  const unknown = 1 - occupied - free;
  const unclassified = (1 - crowding) * (t + GAMMA * p) * occupied;
  masses[M_S] = s * (1 - free / 2) + u * occupied;
  masses[M_D] = d * (1 - free) + (crowding * t + (1 - GAMMA * (1 - crowding)) * p) * occupied;
  masses[M_SD] = u * unknown + unclassified;
  masses[M_F] = (s / 2 + d + u + p + t) * free;
  masses[M_FD] = p * unknown;
  return unclassified;
}
