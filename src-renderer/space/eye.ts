import { Projection } from '../../src-shared/camera/projection';
import { matrixFrom } from '../../src-shared/camera/matrix';
import { lerpAngle, toLocal, type Point2 } from '../../src-shared/geometry/planar';
import { IDENTITY, type Vector3 } from '../../src-shared/geometry/pose';
import type { Box } from '../../src-shared/model/labels';
import type { ScenePoints } from '../../src-shared/model/scene';
import { clamp } from '../../src-shared/statistics';

/** Where the 3D view is seen from. Metres and radians, in the world and in float64. */
export interface Eye {
  /** What it looks at, and turns about. */
  target: Vector3;
  /** The direction from the target to the eye: from +x towards +y, and up from the level. */
  azimuth: number;
  elevation: number;
  distance: number;
}

export interface Size {
  width: number;
  height: number;
}

/** Radians across the view's shorter side. */
const FIELD = 0.6;
const ELEVATIONS = { least: -0.15, most: Math.PI / 2 - 0.001 };
const DISTANCES = { least: 1, most: 600 };
/** Radians to a pixel of dragging. */
const TURN_RATE = 0.007;

/** Pixels. */
export const focalLength = ({ width, height }: Size): number => Math.min(width, height) / 2 / Math.tan(FIELD / 2);

/** The view's right, down and ahead, in the world. */
export function axesOf({ azimuth, elevation }: Eye): [Vector3, Vector3, Vector3] {
  const [cos, sin, level, rise] = [Math.cos(azimuth), Math.sin(azimuth), Math.cos(elevation), Math.sin(elevation)];
  return [
    [-sin, cos, 0],
    [rise * cos, rise * sin, -level],
    [-level * cos, -level * sin, -rise],
  ];
}

const along = (from: Vector3, way: Vector3, length: number): Vector3 => [
  from[0] + length * way[0],
  from[1] + length * way[1],
  from[2] + length * way[2],
];

const between = (a: Vector3, b: Vector3, share: number): Vector3 => along(a, along(b, a, -1), share);

export const placeOf = (eye: Eye): Vector3 => along(eye.target, axesOf(eye)[2], -eye.distance);

/** From the world to the view's pixels. */
export function projectionOf(eye: Eye, size: Size): Projection {
  const [focal, [x, y, z]] = [focalLength(size), placeOf(eye)];
  const intrinsics = { fx: focal, fy: focal, cx: size.width / 2, cy: size.height / 2 };
  return new Projection({ ...size, intrinsics }, matrixFrom(axesOf(eye).flat()), { ...IDENTITY, x, y, z });
}

/** After a drag of so many pixels: the near side of the scene goes with the pointer. */
export function orbited(eye: Eye, by: Point2): Eye {
  const elevation = clamp(eye.elevation + by.y * TURN_RATE, ELEVATIONS.least, ELEVATIONS.most);
  return { ...eye, azimuth: eye.azimuth - by.x * TURN_RATE, elevation };
}

/** The level step that shows at the target as so many pixels. Seen edge-on the ground would race, so that is limited. */
function stepOf(eye: Eye, size: Size, pixels: Point2): Vector3 {
  const metres = eye.distance / focalLength(size);
  const nearer: Vector3 = [Math.cos(eye.azimuth), Math.sin(eye.azimuth), 0];
  const sideways = along([0, 0, 0], axesOf(eye)[0], pixels.x * metres);
  return along(sideways, nearer, (pixels.y * metres) / Math.max(0.3, Math.sin(eye.elevation)));
}

/** After a drag of so many pixels: the ground goes with the pointer. */
export const panned = (eye: Eye, size: Size, by: Point2): Eye => ({
  ...eye,
  target: along(eye.target, stepOf(eye, size, by), -1),
});

/** So many times nearer, towards a pixel of the view or else its middle. */
export function zoomed(eye: Eye, factor: number, towards?: { size: Size; at: Point2 }): Eye {
  const distance = clamp(eye.distance / factor, DISTANCES.least, DISTANCES.most);
  if (!towards) return { ...eye, distance };
  const { size, at } = towards;
  const step = stepOf(eye, size, { x: at.x - size.width / 2, y: at.y - size.height / 2 });
  return { ...eye, distance, target: along(eye.target, step, 1 - distance / eye.distance) };
}

/** Radians from a box's length axis: a three-quarter view, in which vehicles are easiest to name. */
const QUARTER = 1;

/** Close to the box, from the corner nearest to `sensor`: those are the sides that have points. */
export function lookingAt(box: Box, sensor: Point2): Eye {
  const { x, y } = toLocal(box, sensor);
  const corner = (y < 0 ? -1 : 1) * (x < 0 ? Math.PI - QUARTER : QUARTER);
  return {
    target: [box.x, box.y, box.z],
    azimuth: box.yaw + corner,
    elevation: 0.33,
    distance: Math.hypot(box.length, box.width) + 1.5 * box.height + 2,
  };
}

/** On the way from one eye to another. */
export function eyeBetween(from: Eye, to: Eye, share: number): Eye {
  return {
    target: between(from.target, to.target, share),
    azimuth: lerpAngle(from.azimuth, to.azimuth, share),
    elevation: from.elevation + share * (to.elevation - from.elevation),
    distance: from.distance * (to.distance / from.distance) ** share,
  };
}

/** Pixels. */
const POINT_REACH = 8;

/** The nearest of the points that show about a pixel, in the world. */
export function pointAt(projection: Projection, { origin, xyz }: ScenePoints, at: Point2): Vector3 | undefined {
  let [found, least]: [Vector3 | undefined, number] = [undefined, Infinity];
  for (let i = 0; i < xyz.length; i += 3) {
    const point: Vector3 = [origin[0] + xyz[i], origin[1] + xyz[i + 1], origin[2] + xyz[i + 2]];
    const seen = projection.point(point);
    if (seen && seen.depth < least && Math.hypot(seen.u - at.x, seen.v - at.y) < POINT_REACH)
      [found, least] = [point, seen.depth];
  }
  return found;
}
