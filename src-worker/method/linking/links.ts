import { distance, toLocal } from '../../../src-shared/geometry/planar';
import { clamp, mean } from '../../../src-shared/statistics';
import { HALTED, speedOf } from '../tracking/path';
import { indicesOf } from '../units';
import { stateAt, type Frames, type Piece } from './piece';
import type { Stay } from './stays';

/* A link's cost says how badly one piece continues another. From 1 up, it does not. */

/** Seconds between two pieces of a track: in all, of unseen travel, and of overlap. */
const MAX_GAP = 60;
const MAX_TRAVEL = 4;
const MAX_OVERLAP = 1;
/** What a piece that is surely false adds to the cost of its links. */
const DOUBT = 0.35;

/** Chains of pieces that continue each other, each in order of time. The best fitting are linked first. */
export function chainsOf(pieces: Piece[], frames: Frames, costOf: (earlier: Piece, later: Piece) => number): Piece[][] {
  const sorted = [...pieces].sort((a, b) => a.first - b.first || a.last - b.last);
  const links: { earlier: Piece; later: Piece; cost: number }[] = [];
  sorted.forEach((earlier, k) => {
    for (let n = k + 1; n < sorted.length; n++) {
      const later = sorted[n];
      if (frames[later.first].time > frames[earlier.last].time + MAX_GAP) break;
      const cost = costOf(earlier, later) + DOUBT * (2 - earlier.score - later.score);
      if (cost < 1) links.push({ earlier, later, cost });
    }
  });
  const next = new Map<Piece, Piece>();
  const continued = new Set<Piece>();
  for (const { earlier, later } of links.sort((a, b) => a.cost - b.cost)) {
    if (next.has(earlier) || continued.has(later)) continue;
    next.set(earlier, later);
    continued.add(later);
  }
  return sorted
    .filter((piece) => !continued.has(piece))
    .map((head) => {
      const chain = [head];
      for (let piece = next.get(head); piece; piece = next.get(piece)) chain.push(piece);
      return chain;
    });
}

const lengthsOf = (a: Piece, b: Piece): number[] => [a.size.length, b.size.length].sort((one, other) => one - other);

/** Of pieces that two spans found in the frames that both reach. One may have seen less of the object than the other. */
export function coincidenceCost(earlier: Piece, later: Piece): number {
  const last = Math.min(earlier.last, later.last);
  if (last < later.first) return Infinity;
  const [shorter, longer] = lengthsOf(earlier, later);
  const gaps = indicesOf({ first: later.first, last }).map((frame) =>
    distance(stateAt(earlier, frame), stateAt(later, frame)),
  );
  return mean(gaps) / (0.3 + 0.15 * shorter + 0.5 * (longer - shorter)) + (longer > 3 * shorter ? 0.7 : 0);
}

/** Of pieces that follow each other in time. */
export function gapCost(earlier: Piece, later: Piece, frames: Frames): number {
  const gap = frames[later.first].time - frames[earlier.last].time;
  const [shorter, longer] = lengthsOf(earlier, later);
  // Someone who waits on a bicycle looks like a person, so all that is small may match.
  if (gap < -MAX_OVERLAP || later.last <= earlier.last || longer > 2.5 * Math.max(1, shorter)) return Infinity;
  const [end, start] = [stateAt(earlier, earlier.last), stateAt(later, later.first)];
  const way = distance(end, start);
  const speed = Math.max(speedOf(end), speedOf(start));
  // While its place is hidden, what stands may go on standing, or may have arrived already.
  const leaves = earlier.stay ? Math.min(earlier.stay.emptyAfter ?? Infinity, later.first) : earlier.last;
  const arrives = later.stay ? Math.max(later.stay.emptyBefore ?? 0, earlier.last) : later.first;
  const underway = Math.min(
    gap,
    Math.max(frames[arrives].time - frames[leaves].time, (2 * way) / Math.max(speed, HALTED)),
  );

  if (earlier.stay && later.stay) return gap > MAX_TRAVEL ? Infinity : moveUpCost(earlier.stay, later.stay, gap);
  const stands = earlier.stay !== undefined || later.stay !== undefined;
  if (!stands && speed < HALTED) return way / (0.7 + 0.2 * longer + 0.2 * Math.min(gap, MAX_TRAVEL));
  if (underway > MAX_TRAVEL) return Infinity;
  // Under constant acceleration, the way made good is the mean of the two velocities times the time.
  const reached = {
    x: end.x + (underway * (end.vx + start.vx)) / 2,
    y: end.y + (underway * (end.vy + start.vy)) / 2,
  };
  const leeway = Math.min(1, 0.3 + speed / 8) * Math.max(0, underway);
  const miss = distance(reached, start) / (0.6 + 0.25 * longer + leeway);
  const change =
    Math.hypot(start.vx - end.vx, start.vy - end.vy) / (Math.min(3, 1 + speed / 2.5) + 3 * leeway + (stands ? 2 : 0));
  return Math.hypot(miss, change);
}

/** Of something that moves up a little between two stays, unseen or too slowly to be followed. */
function moveUpCost(earlier: Stay, later: Stay, gap: number): number {
  if (earlier.emptyAfter === undefined && later.emptyBefore === undefined) return Infinity;
  const [from, to] = [earlier.detection.box, later.detection.box];
  const way = distance(from, to);
  // A place that is empty in between is left by one and taken by another.
  if (way < from.length / 4 && earlier.emptyAfter !== undefined && from.length > 2) return Infinity;
  if (from.length < 2) return way / 1.2;
  const aside = Math.min(Math.abs(toLocal(from, to).y), Math.abs(toLocal(to, from).y));
  return Math.hypot(aside, way / (3 + 2 * clamp(gap, 0, 3)));
}
