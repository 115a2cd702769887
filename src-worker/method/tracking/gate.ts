import type { Size } from '../../../src-shared/model/classes';
import { HEIGHT_STEP } from '../../../src-shared/model/scene';
import { DWELLING, STATIC } from '../detection/evidence';
import type { FrameStore, TrackingFrame } from './frame-store';
import { returnsIn, type Hits } from './search';
import type { State } from './detection';

/** Where an object is expected, and what it should look like. */
export interface Expectation {
  state: State;
  size: Size;
  /** Standard deviations of its place along and across its heading, in metres. */
  along: number;
  across: number;
  /** Thinned returns that it has had lately. */
  returns: number;
}

/** Standard deviations that are searched, and steps to each side. */
const GATE = 2.5;
const STEPS = 5;
/** Below this speed, in metres per second, an object may be standing in cells that the map calls static. */
const STANDING = 1;
/** Seconds: an object that takes longer than this to pass a place may itself be what dwells there. */
const DWELL = 1.8;
/** What a return counts for, by its evidence. */
const SUPPORT = [0.2, 0.3, 0.6, 1, 1];
/** Metres above an object's height up to which returns may still be its own. */
const HEAD_MARGIN = 1;

const SIDE = 2 * STEPS + 1;
/** What each shift's support is worth, by its distance from the expected place. */
const LIKELIHOOD = Float64Array.from({ length: SIDE * SIDE }, (_, k) =>
  Math.exp((-(((k % SIDE) - STEPS) ** 2 + (Math.floor(k / SIDE) - STEPS) ** 2) * (GATE / STEPS) ** 2) / 6),
);

/** Working memory. */
const support = new Float32Array((SIDE + 1) * (SIDE + 1));

/** The unclaimed returns in the box, once it is shifted to where they support it best. */
export function returnsInGate(frame: TrackingFrame, expected: Expectation): number[] {
  const { state, size } = expected;
  // Returns this far outside the box are taken too: its size is only an estimate.
  const halfLength = size.length / 2 + (0.2 + 0.15 * size.length);
  const halfWidth = size.width / 2 + (0.2 + 0.08 * size.width);
  const near = returnsIn(frame, state, halfLength + GATE * expected.along, halfWidth + GATE * expected.across);
  const hits = plausibleOf(frame, near, expected);
  if (hits.count === 0) return [];
  enterSupport(frame, hits, expected);
  const shift = bestShift(expected);
  const { count, index, along, across } = hits;
  let members = 0;
  for (let k = 0; k < count; k++) {
    if (Math.abs(along[k] - shift.along) < halfLength && Math.abs(across[k] - shift.across) < halfWidth)
      index[members++] = index[k];
  }
  const list = new Array<number>(members);
  for (let k = 0; k < members; k++) list[k] = index[k];
  return list;
}

/** Drops, in place, the returns that are too high or too static for the object. */
function plausibleOf({ points }: TrackingFrame, near: Hits, { state, size }: Expectation): Hits {
  const speed = Math.hypot(state.vx, state.vy);
  const leastEvidence = speed < STANDING ? STATIC : speed < STANDING + size.length / DWELL ? DWELLING : DWELLING + 1;
  const highest = (size.height + HEAD_MARGIN) / HEIGHT_STEP;
  const { index, along, across } = near;
  let count = 0;
  for (let k = 0; k < near.count; k++) {
    if (points.evidence[index[k]] < leastEvidence || points.height[index[k]] > highest) continue;
    along[count] = along[k];
    across[count] = across[k];
    index[count++] = index[k];
  }
  return { ...near, count };
}

/** Of an object that has stopped short: the returns in its gate from places where nothing dwelt before it came. */
export async function returnsOfHalt(
  store: FrameStore,
  at: number,
  expected: Expectation,
  direction: number,
): Promise<number[]> {
  const frame = await store.frame(at);
  const map = await store.mapAt(at);
  const { points, time } = frame;
  const cellOf = (metres: number): number => Math.floor(metres / store.source.settings.cellSize);
  const dwells = (i: number, then: number): boolean => map.isDwellingAt(cellOf(points.x[i]), cellOf(points.y[i]), then);
  return returnsInGate(frame, expected).filter(
    (i) => points.evidence[i] === DWELLING && dwells(i, time + direction) && !dwells(i, time - direction * DWELL),
  );
}

/** Each return supports a rectangle of shifts, which is entered by its corners. */
function enterSupport({ points }: TrackingFrame, found: Hits, { size, along, across }: Expectation): void {
  const stepAlong = (GATE * along) / STEPS;
  const stepAcross = (GATE * across) / STEPS;
  const halfLength = size.length / 2 + 0.1;
  const halfWidth = size.width / 2 + 0.1;
  support.fill(0);
  for (let k = 0; k < found.count; k++) {
    const firstU = Math.max(0, Math.ceil((found.along[k] - halfLength) / stepAlong) + STEPS);
    const endU = Math.min(SIDE, Math.floor((found.along[k] + halfLength) / stepAlong) + STEPS + 1);
    const firstV = Math.max(0, Math.ceil((found.across[k] - halfWidth) / stepAcross) + STEPS);
    const endV = Math.min(SIDE, Math.floor((found.across[k] + halfWidth) / stepAcross) + STEPS + 1);
    if (firstU >= endU || firstV >= endV) continue;
    const weight = SUPPORT[points.evidence[found.index[k]]];
    support[firstV * (SIDE + 1) + firstU] += weight;
    support[firstV * (SIDE + 1) + endU] -= weight;
    support[endV * (SIDE + 1) + firstU] -= weight;
    support[endV * (SIDE + 1) + endU] += weight;
  }
}

/** Sums the support up. More returns than the object has had earn a shift nothing more. */
function bestShift({ along, across, returns }: Expectation): { along: number; across: number } {
  let best = { u: 0, v: 0, score: 0 };
  for (let v = 0; v < SIDE; v++) {
    for (let u = 0, inRow = 0; u < SIDE; u++) {
      const at = v * (SIDE + 1) + u;
      inRow += support[at];
      support[at] = inRow + (v > 0 ? support[at - SIDE - 1] : 0);
      const score = Math.min(support[at], returns) * LIKELIHOOD[v * SIDE + u];
      if (score > best.score) best = { u: u - STEPS, v: v - STEPS, score };
    }
  }
  return { along: (best.u * GATE * along) / STEPS, across: (best.v * GATE * across) / STEPS };
}
