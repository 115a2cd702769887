/** The ground is a large plane that has the sensor and nearly all other points on one side. */
import type { Vector3 } from '../../src-shared/geometry/pose';
import { Random } from '../../src-shared/random';
import { placedPoints, type Sample } from './samples';

export interface Plane {
  /** Of unit length, pointing out of the ground. */
  normal: Vector3;
  /** The sensor's above it, in metres. */
  height: number;
  /** The share of the points on it, less those beyond it. */
  support: number;
}

const [POINTS, TRIALS] = [6000, 400];
/** Metres: points within the first of a plane are on it, and those over the second behind it are beyond it. */
const [ON, BEYOND] = [0.2, 1];
/** Metres. Nearer points are the vehicle's own; farther ground may slope another way. */
const RANGE = { least: 2.5, most: 60 };

const cross = (a: number[], b: number[]): Vector3 => [
  a[1] * b[2] - a[2] * b[1],
  a[2] * b[0] - a[0] * b[2],
  a[0] * b[1] - a[1] * b[0],
];

/** One for each square metre or so, since returns crowd on whatever is near. */
function evenlySpread(points: Float64Array): number[][] {
  const cells = new Map<number, number[]>();
  for (let i = 0; i < points.length; i += 3) {
    const point = [points[i], points[i + 1], points[i + 2]];
    const range = Math.hypot(...point);
    if (range > RANGE.least && range < RANGE.most)
      cells.set((Math.floor(point[0]) * 256 + Math.floor(point[1])) * 256 + Math.floor(point[2]), point);
  }
  return [...cells.values()];
}

/** Planes through points about a sensor at the origin, by RANSAC, the best supported first. */
function planesOf(all: Float64Array): Plane[] {
  const points = evenlySpread(all);
  const random = new Random(1);
  const planes: Plane[] = [];
  for (let trial = 0; trial < TRIALS && points.length >= 100; trial++) {
    const [a, b, c] = [0, 1, 2].map(() => points[Math.floor(random.uniform() * points.length)]);
    const across = cross(...([b, c].map((point) => point.map((value, i) => value - a[i])) as [number[], number[]]));
    const offset = across[0] * a[0] + across[1] * a[1] + across[2] * a[2];
    const length = Math.hypot(...across) * (offset > 0 ? -1 : 1);
    if (!length) continue;
    const [[nx, ny, nz], height] = [across.map((value) => value / length), -offset / length];
    let [on, behind, before] = [0, 0, 0];
    for (const point of points) {
      const above = nx * point[0] + ny * point[1] + nz * point[2] + height;
      if (Math.abs(above) < ON) on++;
      else if (above < -BEYOND) behind++;
      else if (above > BEYOND) before++;
    }
    // Clouds in a vehicle's frame have their origin on the ground, where it does not show which side is up.
    const side = height < BEYOND && before < behind ? -1 : 1;
    const support = (on - (side > 0 ? behind : before)) / points.length;
    planes.push({ normal: [side * nx, side * ny, side * nz], height: side * height, support });
  }
  return planes.sort((a, b) => b.support - a.support);
}

/** Radians between the plane and the world's horizontal. */
export const tiltOf = ({ normal }: Plane): number => Math.acos(Math.min(1, normal[2]));

/** Radians. Few roads are steeper than the first; what is steeper than the second may be a wall. */
const [ROAD, WALL] = [0.175, 1];
/** In real scans the ground has 0.25 to 0.9. Between high walls it has less, and less than they. */
const SUPPORT = { level: 0.08, tilted: 0.2 };

/** Planes are in the world's axes. With both, either could be the ground. */
export interface Ground {
  level?: Plane;
  tilted?: Plane;
  /** The scan has too few points in range to tell. */
  isBare?: boolean;
}

export function groundOf({ cloud, pose }: Sample): Ground {
  const planes = planesOf(placedPoints(cloud, { ...pose, x: 0, y: 0, z: 0 }, POINTS));
  if (!planes.length) return { isBare: true };
  const [best, level] = [planes[0], planes.find((plane) => tiltOf(plane) < ROAD && plane.support >= SUPPORT.level)];
  if (level && 2 * level.support > best.support) return { level };
  const tilted = best.support >= SUPPORT.tilted ? best : undefined;
  if (!level || tiltOf(best) < WALL) return { tilted };
  // A sensor is nearer to the ground than to a wall, except in an alley.
  return level.height < best.height ? { level } : { level, tilted };
}
