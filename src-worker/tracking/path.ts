import { wrapAngle } from '../../src-shared/geometry/planar';
import { clamp, mean } from '../../src-shared/statistics';
import { BandedLeastSquares } from '../numeric/banded';
import type { Size } from '../objects/classes';
import { EDGE_ERROR, evidenceOf, type AxisEvidence } from './sides';
import type { Sighting, State } from './sighting';

/** A state for every frame from an object's first sighting to its last. */
export interface Path {
  first: number;
  times: number[];
  states: State[];
}

/** Spectral densities that a smooth path is held to: of acceleration in m²/s³, and of jerk in m²/s⁵. */
const ACCELERATION = 4;
const JERK = 12;
const ROUNDS = 4;

/** The weights of the divided difference that gives the `order`th derivative from the times at `first` onward. */
function derivative(times: number[], first: number, order: number): number[] {
  const nodes = times.slice(first, first + order + 1);
  const factorial = [1, 1, 2, 6][order];
  return nodes.map((time, i) =>
    nodes.reduce((weight, other, j) => (i === j ? weight : weight / (time - other)), factorial),
  );
}

/** Asks that the `order`th derivative of one in every `stride` unknowns be white noise of the given density. */
export function addSmoothness(
  system: BandedLeastSquares,
  times: number[],
  stride: number,
  order: number,
  density: (k: number) => number,
): void {
  for (let k = 0; k + order < times.length; k++) {
    const weights = derivative(times, k, order);
    const step = (times[k + order] - times[k]) / order;
    for (let axis = 0; axis < stride; axis++) system.add(stride * k + axis, stride, weights, 0, step / density(k));
  }
}

/** A first guess: the sightings' middles, joined by straight lines. */
export function roughPath(sightings: Sighting[], frameTimes: readonly { time: number }[], yaw: number): Path {
  const first = sightings[0].frame;
  const times = frameTimes.slice(first, sightings[sightings.length - 1].frame + 1).map(({ time }) => time);
  const system = new BandedLeastSquares(2 * times.length, 4);
  addSmoothness(system, times, 2, 2, () => ACCELERATION);
  for (const { frame, outline } of sightings) {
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

/** The smooth path whose boxes lie on the sides that were seen and hold all the returns. Headings are kept. */
export function fitPositions(path: Path, sightings: Sighting[], { length, width }: Size): Path {
  const { first, times } = path;
  const yaws = path.states.map(({ yaw }) => yaw);
  const evidence = sightings.map((sighting) => evidenceOf(sighting, yaws[sighting.frame - first], length, width));
  let { states } = path;
  for (let round = 0; round < ROUNDS; round++) {
    const system = new BandedLeastSquares(2 * times.length, 6);
    addSmoothness(system, times, 2, 2, () => ACCELERATION);
    addSmoothness(system, times, 2, 3, () => JERK);
    // Outliers are judged leniently at first, while the path is still far from the anchors.
    const tolerance = [8, 3, 1.5, 1.5][round];
    sightings.forEach(({ frame }, n) => {
      const k = frame - first;
      const [cos, sin] = [Math.cos(yaws[k]), Math.sin(yaws[k])];
      [
        [cos, sin],
        [-sin, cos],
      ].forEach((axis, side) => {
        const centre = axis[0] * states[k].x + axis[1] * states[k].y;
        for (const [value, weight] of pulls(evidence[n][side], centre, tolerance))
          system.add(2 * k, 1, axis, value, weight);
      });
    });
    states = statesOf(system.solve(), times, yaws);
  }
  return { first, times, states };
}

/** Where one axis's evidence draws the centre, and how hard: to its anchor, and back to where it holds the returns. */
function pulls(
  { least, most, slack, anchor, error }: AxisEvidence,
  centre: number,
  tolerance: number,
): [value: number, weight: number][] {
  const robust = (value: number, deviation: number): [number, number] => [
    value,
    1 / (deviation ** 2 + ((value - centre) / tolerance) ** 2),
  ];
  const holdsAll = slack === 0 || (centre >= least && centre <= most);
  return holdsAll
    ? [robust(anchor, error)]
    : [robust(anchor, error), robust(clamp(centre, least, most), 2 * EDGE_ERROR)];
}

function statesOf(positions: Float64Array, times: number[], yaws: number[]): State[] {
  return times.map((_, k) => {
    const [before, after] = [Math.max(0, k - 1), Math.min(times.length - 1, k + 1)];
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
export function fitHeadings(path: Path, sightings: Sighting[], wheeled: boolean): Path {
  const { first, times, states } = path;
  const speeds = states.map(({ vx, vy }) => Math.hypot(vx, vy));
  const courses = unwrappedCourses(states, speeds, wheeled);
  const system = new BandedLeastSquares(times.length, 2);
  addSmoothness(system, times, 1, 1, (k) => (wheeled ? 1e-4 + (0.1 * speeds[k]) ** 2 : 1));
  addSmoothness(system, times, 1, 2, () => (wheeled ? 0.3 : 5));
  courses.forEach((course, k) =>
    system.add(k, 1, [1], course, speeds[k] < MOVING ? 0.01 : 1 / (0.02 ** 2 + (VELOCITY_ERROR / speeds[k]) ** 2)),
  );
  for (const { frame, yaw } of wheeled ? sightings : []) {
    const course = courses[frame - first];
    if (yaw !== undefined)
      system.add(frame - first, 1, [1], course + wrapAngle(4 * (yaw - course)) / 4, 1 / SIDE_ERROR ** 2);
  }
  const yaws = system.solve();
  const ahead = states.reduce((total, { vx, vy }, k) => total + vx * Math.cos(yaws[k]) + vy * Math.sin(yaws[k]), 0);
  return { ...path, states: states.map((state, k) => ({ ...state, yaw: yaws[k] + (ahead < 0 ? Math.PI : 0) })) };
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
