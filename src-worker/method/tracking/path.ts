import { distance, wrapAngle, type PlanarPose } from '../../../src-shared/geometry/planar';
import type { Size } from '../../../src-shared/model/classes';
import { clamp, mean, quantile, weightedQuantile } from '../../../src-shared/statistics';
import { BandedLeastSquares } from '../../numeric/banded';
import { EDGE_ERROR, evidenceOf, type AxisEvidence } from './sides';
import type { Detection, State } from './detection';

/** A state for every frame from an object's first detection to its last. */
export interface Path {
  first: number;
  times: number[];
  states: State[];
}

/** What travels this many metres has moved. What is slower than this many metres per second has halted. */
export const MOVED = 1.5;
export const HALTED = 0.6;

export function speedOf({ vx, vy }: Pick<State, 'vx' | 'vy'>): number {
  return Math.sqrt(vx * vx + vy * vy);
}

/** The speed that it keeps while it goes, however long it waits. */
export function paceOf(states: State[]): number {
  const speeds = states.map(speedOf);
  return weightedQuantile(speeds, speeds, 0.6);
}

/** The diagonal of the path's bounds, in metres. */
export function travelOf({ states }: Path): number {
  const rangeOf = (values: number[]): number => quantile(values, 1) - quantile(values, 0);
  return Math.hypot(rangeOf(states.map(({ x }) => x)), rangeOf(states.map(({ y }) => y)));
}

/** A pose for about every two metres of a way. */
export function spacedPoses(way: PlanarPose[]): PlanarPose[] {
  const poses: PlanarPose[] = [];
  for (const { x, y, yaw } of way)
    if (poses.length === 0 || distance({ x, y }, poses[poses.length - 1]) > 2) poses.push({ x, y, yaw });
  return poses;
}

/** Spectral densities that a smooth path is held to: of acceleration in m²/s³, and of jerk in m²/s⁵. */
const ACCELERATION = 4;
const JERK = 12;
/** Outliers are judged leniently in the first rounds, while the path is still far from the anchors. */
const TOLERANCES = [8, 3, 1.5, 1.5];

/** Sets the weights of the divided difference that gives a derivative from as many times, from the `first` on. */
function setDerivative(weights: number[], times: number[], first: number): void {
  const order = weights.length - 1;
  for (let i = first; i <= first + order; i++) {
    let weight = order === 3 ? 6 : order;
    for (let j = first; j <= first + order; j++) if (j !== i) weight /= times[i] - times[j];
    weights[i - first] = weight;
  }
}

/** Asks that the `order`th derivative of one in every `stride` unknowns be white noise of the given density. */
export function addSmoothness(
  system: BandedLeastSquares,
  times: number[],
  stride: number,
  order: number,
  density: (k: number) => number,
): void {
  const weights = Array.from({ length: order + 1 }, () => NaN);
  for (let k = 0; k + order < times.length; k++) {
    setDerivative(weights, times, k);
    const step = (times[k + order] - times[k]) / order;
    for (let axis = 0; axis < stride; axis++) system.add(stride * k + axis, stride, weights, 0, step / density(k));
  }
}

/** A first guess: the detections' middles, joined by straight lines. */
export function roughPath(detections: Detection[], frameTimes: readonly { time: number }[], yaw: number): Path {
  const first = detections[0].frame;
  const times = frameTimes.slice(first, detections[detections.length - 1].frame + 1).map(({ time }) => time);
  const system = new BandedLeastSquares(2 * times.length, 4);
  addSmoothness(system, times, 2, 2, () => ACCELERATION);
  for (const { frame, outline } of detections) {
    system.add(2 * (frame - first), 1, [1], mean(Array.from(outline.x)), 4);
    system.add(2 * (frame - first) + 1, 1, [1], mean(Array.from(outline.y)), 4);
  }
  return {
    first,
    times,
    states: statesOf(
      system.solve(),
      times,
      times.map(() => yaw),
    ),
  };
}

/** Asks the x and y at these times for a smooth path, which does not move on from the times that are `still`. */
export function smoothnessOf(times: number[], still: number[] = []): BandedLeastSquares {
  const smoothness = new BandedLeastSquares(2 * times.length, 6);
  addSmoothness(smoothness, times, 2, 2, () => ACCELERATION);
  addSmoothness(smoothness, times, 2, 3, () => JERK);
  for (const k of still) for (const axis of [0, 1]) smoothness.add(2 * k + axis, 2, [1, -1], 0, 1e9);
  return smoothness;
}

/** The smooth path whose boxes lie on the sides that were seen and hold all the returns. Headings are kept. */
export function fitPositions(
  path: Path,
  detections: Detection[],
  { length, width }: Size,
  smoothness: BandedLeastSquares,
): Path {
  const { first, times, states } = path;
  const pulls: Pull[] = [];
  for (const detection of detections) {
    const k = detection.frame - first;
    const { yaw } = states[k];
    const [along, across] = evidenceOf(detection, yaw, length, width);
    const cos = Math.cos(yaw);
    const sin = Math.sin(yaw);
    pulls.push({ k, axis: [cos, sin], evidence: along }, { k, axis: [-sin, cos], evidence: across });
  }
  const positions = new Float64Array(2 * times.length);
  states.forEach(({ x, y }, k) => {
    positions[2 * k] = x;
    positions[2 * k + 1] = y;
  });
  const system = new BandedLeastSquares(2 * times.length, 6);
  for (const tolerance of TOLERANCES) {
    system.set(smoothness);
    for (const pull of pulls) addPull(system, pull, positions, tolerance);
    positions.set(system.solve());
  }
  return {
    first,
    times,
    states: statesOf(
      positions,
      times,
      states.map(({ yaw }) => yaw),
    ),
  };
}

/** One axis's evidence draws the `k`th centre to its anchor, and back to where the box holds the returns. */
interface Pull {
  k: number;
  axis: number[];
  evidence: AxisEvidence;
}

function addPull(
  system: BandedLeastSquares,
  { k, axis, evidence }: Pull,
  positions: Float64Array,
  tolerance: number,
): void {
  const { least, most, slack, anchor, error } = evidence;
  const centre = axis[0] * positions[2 * k] + axis[1] * positions[2 * k + 1];
  system.add(2 * k, 1, axis, anchor, weightOf(error, (anchor - centre) / tolerance));
  const holding = clamp(centre, least, most);
  if (slack > 0 && holding !== centre)
    system.add(2 * k, 1, axis, holding, weightOf(2 * EDGE_ERROR, (holding - centre) / tolerance));
}

function weightOf(deviation: number, miss: number): number {
  return 1 / (deviation ** 2 + miss ** 2);
}

function statesOf(positions: Float64Array, times: number[], yaws: number[]): State[] {
  return times.map((_, k) => {
    const before = Math.max(0, k - 1);
    const after = Math.min(times.length - 1, k + 1);
    const speed = (axis: number): number =>
      (positions[2 * after + axis] - positions[2 * before + axis]) / (times[after] - times[before] || 1);
    return { x: positions[2 * k], y: positions[2 * k + 1], vx: speed(0), vy: speed(1), yaw: yaws[k] };
  });
}

/** Errors of a velocity in metres per second, and of a heading read from the sides in radians. */
const VELOCITY_ERROR = 0.4;
const SIDE_ERROR = 0.07;
/** Metres per second from which the direction of travel means something. */
const MOVING = 0.5;

/** Smooth headings from the direction of travel and from the sides. What has wheels turns only as it moves. */
export function fitHeadings(path: Path, detections: Detection[], wheeled: boolean): Path {
  const { first, times, states } = path;
  const speeds = states.map(speedOf);
  const courses = unwrappedCourses(states, speeds, wheeled);
  const system = new BandedLeastSquares(times.length, 2);
  addSmoothness(system, times, 1, 1, (k) => (wheeled ? 1e-4 + (0.1 * speeds[k]) ** 2 : 1));
  addSmoothness(system, times, 1, 2, () => (wheeled ? 0.3 : 5));
  courses.forEach((course, k) =>
    system.add(k, 1, [1], course, speeds[k] < MOVING ? 0.01 : 1 / (0.02 ** 2 + (VELOCITY_ERROR / speeds[k]) ** 2)),
  );
  for (const { frame, yaw } of wheeled ? detections : []) {
    const course = courses[frame - first];
    if (yaw !== undefined)
      system.add(frame - first, 1, [1], course + wrapAngle(4 * (yaw - course)) / 4, 1 / SIDE_ERROR ** 2);
  }
  const yaws = system.solve();
  const ahead = states.reduce((total, { vx, vy }, k) => total + vx * Math.cos(yaws[k]) + vy * Math.sin(yaws[k]), 0);
  return {
    ...path,
    states: states.map(({ x, y, vx, vy }, k) => ({ x, y, vx, vy, yaw: yaws[k] + (ahead < 0 ? Math.PI : 0) })),
  };
}

/** Directions of travel without jumps, outward from the fastest moment. A vehicle that reverses keeps its heading. */
function unwrappedCourses(states: State[], speeds: number[], wheeled: boolean): number[] {
  const fastest = speeds.reduce((best, speed, k) => (speed > speeds[best] ? k : best), 0);
  const courseAt = (k: number): number => Math.atan2(states[k].vy, states[k].vx);
  const courses = states.map(() => (speeds[fastest] < MOVING ? states[fastest].yaw : courseAt(fastest)));
  const folds = wheeled ? 2 : 1;
  for (const step of [-1, 1]) {
    for (let k = fastest + step; k >= 0 && k < states.length; k += step) {
      const last = courses[k - step];
      courses[k] =
        speeds[k] < (wheeled ? 2 : 1) * MOVING ? last : last + wrapAngle(folds * (courseAt(k) - last)) / folds;
    }
  }
  return courses;
}
