import type { OverlayCloud } from '../../src-shared/api/recordings';
import type { Vector3 } from '../../src-shared/geometry/pose';
import type { Agent } from '../../src-shared/model/recording';
import { nearestInTime } from '../../src-shared/timeline';
import { placedPoints, spread, tryCloud } from './clouds';

/** Of each kind, for each agent: 300 KB at most. */
const MOST_POINTS = { raised: 18_000, low: 6_000 };
/** A point this far above the lowest in its square metre is on a wall, a pole or a vehicle: what shows a misalignment. */
const RAISED = 0.4;

/** The agent's scan nearest to `time`, thinned, in the world about `origin`. */
export async function overlayCloud({ id, scans }: Agent, time: number, origin: Vector3): Promise<OverlayCloud> {
  const scan = scans[nearestInTime(scans, time)];
  const pose = { ...scan.pose, x: scan.pose.x - origin[0], y: scan.pose.y - origin[1], z: scan.pose.z - origin[2] };
  const cloud = await tryCloud(scan);
  const points = typeof cloud === 'string' ? new Float64Array() : placedPoints(cloud, pose);
  const cellOf = (i: number): number => Math.floor(points[i] - pose.x) * 4096 + Math.floor(points[i + 1] - pose.y);
  const lowest = new Map<number, number>();
  for (let i = 0; i < points.length; i += 3)
    lowest.set(cellOf(i), Math.min(points[i + 2], lowest.get(cellOf(i)) ?? Infinity));
  const [raised, low]: number[][] = [[], []];
  for (let i = 0; i < points.length; i += 3)
    (points[i + 2] - (lowest.get(cellOf(i)) ?? 0) > RAISED ? raised : low).push(i);
  const packed = (starts: number[], most: number): Float32Array =>
    Float32Array.from(spread(starts, most).flatMap((i) => [points[i], points[i + 1], points[i + 2]]));
  const problem = typeof cloud === 'string' ? cloud : undefined;
  return {
    id,
    time: scan.time,
    pose,
    raised: packed(raised, MOST_POINTS.raised),
    low: packed(low, MOST_POINTS.low),
    problem,
  };
}
