import { M_D, M_F, M_FD, M_S, M_SD } from './grid-filter';

/*
 * The cell equations of the filter that Ye et al. build on (Steyer, Tanzmeister and Wollherr, 2018). They are a
 * reconstruction: docs/method.md lists them. Each works in place on the five masses at `at`.
 */

/** Mass that turns unknown at each step. */
const EPSILON = 0.01;
/** How much of the occupancy seen in a passable cell without particles stays unclassified rather than dynamic. */
const GAMMA = 0.6;

/** `arriving` is the weight of the particles that have moved into the cell. Free space is predicted as passable. */
export function predictMasses(masses: Float32Array, at: number, arriving: number): void {
  const kept = 1 - EPSILON;
  const dynamic = Math.min(kept, arriving);
  const still = masses[at + M_S];
  const passable = (masses[at + M_F] + masses[at + M_FD]) / (1 - masses[at + M_D]);
  masses[at + M_F] = 0;
  masses[at + M_S] = kept * still;
  masses[at + M_D] = kept * dynamic * (1 - still);
  masses[at + M_SD] *= kept * (1 - dynamic);
  // Bounded, since dividing by 1 − D can lift it above what static mass leaves over.
  const left = 1 - masses[at + M_S] - masses[at + M_D] - masses[at + M_SD];
  masses[at + M_FD] = Math.min(left, kept * (1 - dynamic) * passable);
}

/** `crowding` is the root of the cell's share of the most particles. Returns the newly unclassified occupancy. */
export function updateMasses(
  masses: Float32Array,
  at: number,
  occupied: number,
  free: number,
  crowding: number,
): number {
  const s = masses[at + M_S];
  const d = masses[at + M_D];
  const u = masses[at + M_SD];
  const p = masses[at + M_FD];
  const t = Math.max(0, 1 - s - d - u - p);
  const unknown = 1 - occupied - free;
  const unclassified = (1 - crowding) * (t + GAMMA * p) * occupied;
  masses[at + M_S] = s * (1 - free / 2) + u * occupied;
  masses[at + M_D] = d * (1 - free) + (crowding * t + (1 - GAMMA * (1 - crowding)) * p) * occupied;
  masses[at + M_SD] = u * unknown + unclassified;
  masses[at + M_F] = (s / 2 + d + u + p + t) * free;
  masses[at + M_FD] = p * unknown;
  return unclassified;
}
