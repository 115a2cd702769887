import { isInputError } from '../../src-shared/errors';
import { rotationMatrix, type Pose } from '../../src-shared/geometry/pose';
import type { Cloud, Scan } from '../../src-shared/model/recording';
import { readCloud } from '../clouds';

/** Up to `count`, evenly spread from the first to the last. */
export function spread<T>(items: readonly T[], count: number): T[] {
  if (items.length <= count) return [...items];
  return Array.from({ length: count }, (_, i) => items[Math.round((i * (items.length - 1)) / (count - 1))]);
}

/** The cloud, or why it cannot be read. */
export function tryCloud({ source }: Pick<Scan, 'source'>): Promise<Cloud | string> {
  return readCloud(source).catch((error: unknown) => {
    if (isInputError(error)) return error.message;
    throw error;
  });
}

const GOLDEN = (Math.sqrt(5) - 1) / 2;

/**
 * x, y, z interleaved, without the zeros that some drivers write for a ray with no return. Of more than `most`, an
 * irregular choice, since every nth might be those of one beam.
 */
export function placedPoints({ count, xyz }: Cloud, pose: Pose, most = count): Float64Array {
  const r = rotationMatrix(pose);
  const [taken, step] = [Math.min(count, most), Math.max(1, count / most)];
  const world = new Float64Array(3 * taken);
  let next = 0;
  for (let k = 0; k < taken; k++) {
    const i = 3 * Math.floor((k + ((k * GOLDEN) % 1)) * step);
    const [x, y, z] = [xyz[i], xyz[i + 1], xyz[i + 2]];
    if (x === 0 && y === 0 && z === 0) continue;
    world[next++] = pose.x + r[0] * x + r[1] * y + r[2] * z;
    world[next++] = pose.y + r[3] * x + r[4] * y + r[5] * z;
    world[next++] = pose.z + r[6] * x + r[7] * y + r[8] * z;
  }
  return world.subarray(0, next);
}

/** Fewer points show nothing of a scene. */
export const FEWEST_POINTS = 500;

export interface Sample extends Scan {
  cloud: Cloud;
}

/** Those of the scans that can be read and show a scene. */
export async function samplesOf(scans: Scan[]): Promise<Sample[]> {
  const samples: Sample[] = [];
  for (const scan of scans) {
    const cloud = await tryCloud(scan);
    if (typeof cloud !== 'string' && cloud.count >= FEWEST_POINTS) samples.push({ ...scan, cloud });
  }
  return samples;
}
