import { isInputError } from '../../src-shared/errors';
import { distance, type Point2 } from '../../src-shared/geometry/planar';
import { rotationMatrix, type Pose } from '../../src-shared/geometry/pose';
import type { Agent, Cloud, Scan } from '../../src-shared/model/recording';
import { median } from '../../src-shared/statistics';
import { readCloud } from '../clouds';
import { apart } from '../poses/trajectory';

const SENSOR: Point2 = { x: 0, y: 0 };
/** Metres. Most of a LiDAR's returns are within the first of the sensor, and none has half of them beyond the second. */
const NEAR = 15;
const FAR = 300;

/** Up to `count`, evenly spread from the first to the last. */
export function spread<T>(items: readonly T[], count: number): T[] {
  if (items.length <= count) return [...items];
  return Array.from({ length: count }, (_, i) => items[Math.round((i * (items.length - 1)) / (count - 1))]);
}

/** The cloud, or why it cannot be read. */
export function tryCloud({ source }: Scan): Promise<Cloud | string> {
  return readCloud(source).catch((error: unknown) => {
    if (isInputError(error)) return error.message;
    throw error;
  });
}

/** x, y, z interleaved, without the zeros that some drivers write for a ray with no return. */
export function placedPoints({ count, xyz }: Cloud, pose: Pose): Float64Array {
  const r = rotationMatrix(pose);
  const world = new Float64Array(3 * count);
  let next = 0;
  for (let i = 0; i < 3 * count; i += 3) {
    const [x, y, z] = [xyz[i], xyz[i + 1], xyz[i + 2]];
    if (x === 0 && y === 0 && z === 0) continue;
    world[next++] = pose.x + r[0] * x + r[1] * y + r[2] * z;
    world[next++] = pose.y + r[3] * x + r[4] * y + r[5] * z;
    world[next++] = pose.z + r[6] * x + r[7] * y + r[8] * z;
  }
  return world.subarray(0, next);
}

/** Where the points lie, and how far from the cloud's origin. Undefined if there are none. */
function middleOf({ count, xyz }: Cloud): (Point2 & { range: number }) | undefined {
  const [xs, ys]: number[][] = [[], []];
  for (let i = 0; i < count; i += 1 + Math.floor(count / 4001)) {
    if (xyz[3 * i] === 0 && xyz[3 * i + 1] === 0) continue;
    xs.push(xyz[3 * i]);
    ys.push(xyz[3 * i + 1]);
  }
  return xs.length
    ? { x: median(xs), y: median(ys), range: median(xs.map((x, i) => Math.hypot(x, ys[i]))) }
    : undefined;
}

function frameFault(id: string, samples: { pose: Pose; middle: Point2 & { range: number } }[]): string[] {
  const telling = samples.filter(({ pose }) => distance(pose, SENSOR) > NEAR);
  const aboutPose =
    telling.length > 0 && telling.every(({ pose, middle }) => distance(middle, pose) < distance(middle, SENSOR) / 2);
  const [first] = samples;
  const still = samples.every(({ pose }) => apart(pose, first.pose) < 0.5);
  const travels = still && samples.some(({ middle }) => distance(middle, first.middle) > NEAR);
  const far = samples.every(({ middle }) => middle.range > FAR);
  if (aboutPose || travels || (far && distance(first.middle, SENSOR) > 0.99 * first.middle.range))
    return [
      `${id}'s clouds seem to be in world coordinates already: their points do not lie about the sensor. Scans must be in the sensor's frame`,
    ];
  return far
    ? [
        `${id}'s points lie ${Math.round(first.middle.range)} m from the sensor. Are they in millimetres or centimetres? They must be in metres`,
      ]
    : [];
}

/** From a few of the agent's scans. */
export async function cloudFaults({ id, scans }: Agent): Promise<string[]> {
  const faults: string[] = [];
  const samples = [];
  for (const scan of spread(scans, 3)) {
    const cloud = await tryCloud(scan);
    const middle = typeof cloud === 'string' ? undefined : middleOf(cloud);
    if (middle) samples.push({ pose: scan.pose, middle });
    else faults.push(typeof cloud === 'string' ? cloud : `${scan.source.path}: has no points`);
  }
  return [...faults, ...(samples.length ? frameFault(id, samples) : [])];
}
