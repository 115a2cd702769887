import type { Point2 } from '../../../src-shared/geometry/planar';
import { ESTIMATED, PROVEN } from '../detection/evidence';
import { heightsOf, placesOf } from '../detection/members';
import { bestHeading, extentOf, outermostOf, type Outline } from '../detection/rectangle';
import type { TrackingFrame } from './frame-store';
import type { Viewpoint } from '../detection/viewpoint';

/** Where an object is and how it moves, in the grid's plane. */
export interface State extends Point2 {
  vx: number;
  vy: number;
  yaw: number;
}

/** What was seen of an object in one frame. */
export interface Detection {
  frame: number;
  time: number;
  /** Its outermost returns, each moved to where it was at the frame's time. */
  outline: Outline;
  /** A few of its returns, where they were measured. */
  samples: Outline;
  /** The sensors that saw it. */
  sensors: Viewpoint[];
  /** Thinned returns, and the points that they stand for. */
  size: number;
  count: number;
  /** The shares of its returns that the map proves dynamic, and that either the map or the estimator calls so. */
  proven: number;
  dynamic: number;
  /** Of its highest and its lowest return, above the ground. */
  top: number;
  bottom: number;
  groundZ: number;
  /** The heading that its sides show, if it is long enough to show one. */
  yaw?: number;
  /** Of a box that a net gave in place of returns: metres along and across it by which its centre may be off. */
  deviations?: [along: number, across: number];
}

const SAMPLES = 10;
/** Metres of side, and returns, from which a heading is read; radians within which it is sought. */
const MIN_SIDE = 2.2;
const MIN_SIDE_RETURNS = 15;
const HEADING_SPREAD = 0.35;

export function detectionOf(
  frame: number,
  { time, points, sensors }: TrackingFrame,
  members: ArrayLike<number>,
  state: State,
): Detection {
  const places = placesOf(points, members, state.vx, state.vy);
  const seenBy = new Uint8Array(sensors.length);
  let proven = 0;
  let dynamic = 0;
  for (let k = 0; k < members.length; k++) {
    const i = members[k];
    seenBy[points.scan[i]] = 1;
    if (points.evidence[i] >= PROVEN) proven++;
    if (points.evidence[i] >= ESTIMATED) dynamic++;
  }
  const { top, bottom, groundZ, count } = heightsOf(points, members);
  const { back, front } = extentOf(places, state.yaw);
  return {
    frame,
    time,
    outline: outermostOf(places),
    samples: samplesOf(points, members),
    sensors: seenBy.includes(0) ? sensors.filter((_, scan) => seenBy[scan]) : sensors,
    size: members.length,
    count,
    proven: proven / members.length,
    dynamic: dynamic / members.length,
    top,
    bottom,
    groundZ,
    yaw:
      front - back > MIN_SIDE && members.length >= MIN_SIDE_RETURNS
        ? bestHeading(places, state.yaw, HEADING_SPREAD)
        : undefined,
  };
}

export function samplesOf({ x, y }: Outline, members: ArrayLike<number>): Outline {
  const count = Math.min(SAMPLES, members.length);
  const picked: number[] = [];
  for (let k = 0; k < count; k++) picked.push(members[Math.floor(((k + 0.5) * members.length) / count)]);
  return { x: picked.map((i) => x[i]), y: picked.map((i) => y[i]) };
}
