import { distance } from '../../../src-shared/geometry/planar';
import type { FittedTrack } from './fit';

/** Seconds that may lie between two pieces of a track: more if the object stands at both, and a little overlap. */
const MAX_GAP = 4;
const MAX_STANDING_GAP = 60;
const MAX_OVERLAP = 0.5;
/** Metres per second. */
const STANDING = 0.7;

/** How badly `later` continues `earlier`; from 1 up it does not. */
export function joinCost(earlier: FittedTrack, later: FittedTrack): number {
  const [end, start] = [earlier.path.states[earlier.path.states.length - 1], later.path.states[0]];
  const gap = later.path.times[0] - earlier.path.times[earlier.path.times.length - 1];
  if (gap < -MAX_OVERLAP || gap > MAX_STANDING_GAP || later.path.first <= earlier.path.first) return Infinity;
  const [shorter, longer] = [earlier.size.length, later.size.length].sort((a, b) => a - b);
  if (longer > 2.5 * shorter) return Infinity;
  const speed = Math.max(Math.hypot(end.vx, end.vy), Math.hypot(start.vx, start.vy));
  if (speed < STANDING) return distance(end, start) / (0.7 + 0.2 * longer + 0.2 * Math.min(gap, MAX_GAP));
  if (gap > MAX_GAP) return Infinity;
  // Under constant acceleration, the way made good is the mean of the two velocities times the gap.
  const reached = { x: end.x + (gap * (end.vx + start.vx)) / 2, y: end.y + (gap * (end.vy + start.vy)) / 2 };
  const agility = Math.min(1, 0.3 + speed / 8);
  const span = Math.max(0, gap);
  const miss = distance(reached, start) / (0.6 + 0.25 * longer + agility * span);
  const change = Math.hypot(start.vx - end.vx, start.vy - end.vy) / (agility * (3 + 3 * span));
  return Math.hypot(miss, change);
}

/** Chains of tracks that continue each other, each in order of time. The best fitting are joined first. */
export function chainsOf<T extends FittedTrack>(tracks: T[]): T[][] {
  const links: { earlier: T; later: T; cost: number }[] = [];
  for (const earlier of tracks) {
    for (const later of tracks) {
      const cost = joinCost(earlier, later);
      if (cost < 1) links.push({ earlier, later, cost });
    }
  }
  const next = new Map<T, T>();
  const continued = new Set<T>();
  for (const { earlier, later } of links.sort((a, b) => a.cost - b.cost)) {
    if (next.has(earlier) || continued.has(later)) continue;
    next.set(earlier, later);
    continued.add(later);
  }
  return tracks
    .filter((track) => !continued.has(track))
    .map((head) => {
      const chain = [head];
      for (let track = next.get(head); track; track = next.get(track)) chain.push(track);
      return chain;
    });
}
