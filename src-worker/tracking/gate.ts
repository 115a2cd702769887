import { HEIGHT_STEP } from '../../src-shared/model/scene';
import type { Size } from '../objects/classes';
import { DWELLING, STATIC } from '../objects/classification';
import { TIME_STEP } from '../observation/returns';
import type { FrameStore, TrackingFrame } from './frame-store';
import type { State } from './sighting';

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

/** Working memory. Three to a return in the gate: along, across and weight. */
let places = new Float64Array(0);
const support = new Float32Array((SIDE + 1) * (SIDE + 1));

/** Returns this far outside the box, in metres, are taken too: its size is only an estimate. */
function marginsOf({ length, width }: Size): [along: number, across: number] {
  return [0.2 + 0.15 * length, 0.2 + 0.08 * width];
}

/** The unclaimed returns in the box, once it is shifted to where they support it best. */
export function returnsInGate({ points, index, claimed }: TrackingFrame, expected: Expectation): number[] {
  const { state, size } = expected;
  const [cos, sin] = [Math.cos(state.yaw), Math.sin(state.yaw)];
  const [marginAlong, marginAcross] = marginsOf(size);
  const reachAlong = size.length / 2 + marginAlong + GATE * expected.along;
  const reachAcross = size.width / 2 + marginAcross + GATE * expected.across;
  const speed = Math.hypot(state.vx, state.vy);
  const near = index.search(state.x, state.y, Math.hypot(reachAlong, reachAcross) + 0.1 * speed);
  const leastEvidence = speed < STANDING ? STATIC : speed < STANDING + size.length / DWELL ? DWELLING : DWELLING + 1;
  const { found } = index;
  const { x, y, vx, vy } = state;
  const highest = (size.height + HEAD_MARGIN) / HEIGHT_STEP;
  if (places.length < 3 * near) places = new Float64Array(6 * near);
  let count = 0;
  for (let k = 0; k < near; k++) {
    const i = found[k];
    if (claimed[i] || points.evidence[i] < leastEvidence || points.height[i] > highest) continue;
    const late = points.time[i] * TIME_STEP;
    const dx = points.x[i] - late * vx - x;
    const dy = points.y[i] - late * vy - y;
    const along = cos * dx + sin * dy;
    const across = cos * dy - sin * dx;
    if (Math.abs(along) > reachAlong || Math.abs(across) > reachAcross) continue;
    places[3 * count] = along;
    places[3 * count + 1] = across;
    places[3 * count + 2] = SUPPORT[points.evidence[i]];
    found[count++] = i;
  }
  if (count === 0) return [];
  enterSupport(count, expected);
  const [along, across] = bestShift(expected);
  const members: number[] = [];
  const halfLength = size.length / 2 + marginAlong;
  const halfWidth = size.width / 2 + marginAcross;
  for (let k = 0; k < count; k++) {
    if (Math.abs(places[3 * k] - along) < halfLength && Math.abs(places[3 * k + 1] - across) < halfWidth)
      members.push(found[k]);
  }
  return members;
}

/** Of an object that has stopped short: the returns in its gate from places where nothing dwelt before it came. */
export async function returnsOfHalt(
  store: FrameStore,
  at: number,
  expected: Expectation,
  direction: number,
): Promise<number[]> {
  const [frame, map] = [await store.frame(at), await store.mapAt(at)];
  const { points, time } = frame;
  const cellOf = (metres: number): number => Math.floor(metres / store.plan.settings.cellSize);
  const dwells = (i: number, then: number): boolean => map.isDwellingAt(cellOf(points.x[i]), cellOf(points.y[i]), then);
  return returnsInGate(frame, expected).filter(
    (i) => points.evidence[i] === DWELLING && dwells(i, time + direction) && !dwells(i, time - direction * DWELL),
  );
}

/** Each of the first `count` places supports a rectangle of shifts, which is entered by its corners. */
function enterSupport(count: number, { size, along, across }: Expectation): void {
  const [stepAlong, stepAcross] = [(GATE * along) / STEPS, (GATE * across) / STEPS];
  const [halfLength, halfWidth] = [size.length / 2 + 0.1, size.width / 2 + 0.1];
  support.fill(0);
  for (let k = 0; k < 3 * count; k += 3) {
    const firstU = Math.max(0, Math.ceil((places[k] - halfLength) / stepAlong) + STEPS);
    const endU = Math.min(SIDE, Math.floor((places[k] + halfLength) / stepAlong) + STEPS + 1);
    const firstV = Math.max(0, Math.ceil((places[k + 1] - halfWidth) / stepAcross) + STEPS);
    const endV = Math.min(SIDE, Math.floor((places[k + 1] + halfWidth) / stepAcross) + STEPS + 1);
    if (firstU >= endU || firstV >= endV) continue;
    support[firstV * (SIDE + 1) + firstU] += places[k + 2];
    support[firstV * (SIDE + 1) + endU] -= places[k + 2];
    support[endV * (SIDE + 1) + firstU] -= places[k + 2];
    support[endV * (SIDE + 1) + endU] += places[k + 2];
  }
}

/** Sums the support up. More returns than the object has had earn a shift nothing more. */
function bestShift({ along, across, returns }: Expectation): [number, number] {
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
  return [(best.u * GATE * along) / STEPS, (best.v * GATE * across) / STEPS];
}
