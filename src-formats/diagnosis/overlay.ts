import type { OverlayCloud } from '../../src-shared/api/recordings';
import type { Vector3 } from '../../src-shared/geometry/pose';
import { lidarsOf } from '../../src-shared/model/lidars';
import type { Agent } from '../../src-shared/model/recording';
import { nearestInTime } from '../../src-shared/timeline';
import { placedPoints, spread, tryCloud } from '../evidence/samples';

/** Of each kind, for each agent: 300 KB at most. */
const MOST_POINTS = { raised: 18_000, low: 6_000 };
/** A point this far above the lowest in its square metre is on a wall, a pole or a vehicle: what shows a misalignment. */
const RAISED = 0.4;

/** The scans of the agent's LiDARs nearest to `time`, thinned, in the world about `origin`. */
export async function overlayCloud(agent: Agent, time: number, origin: Vector3): Promise<OverlayCloud> {
  const scans = lidarsOf(agent).map((lidar) => lidar.scans[nearestInTime(lidar.scans, time)]);
  const poses = scans.map(({ pose }) => ({
    ...pose,
    x: pose.x - origin[0],
    y: pose.y - origin[1],
    z: pose.z - origin[2],
  }));
  const [[pose], clouds] = [poses, await Promise.all(scans.map(tryCloud))];
  const points = clouds.flatMap((cloud, i) =>
    typeof cloud === 'string' ? [] : Array.from(placedPoints(cloud, poses[i])),
  );
  const cellOf = (i: number): number => Math.floor(points[i] - pose.x) * 4096 + Math.floor(points[i + 1] - pose.y);
  const lowest = new Map<number, number>();
  for (let i = 0; i < points.length; i += 3)
    lowest.set(cellOf(i), Math.min(points[i + 2], lowest.get(cellOf(i)) ?? Infinity));
  const [raised, low]: number[][] = [[], []];
  for (let i = 0; i < points.length; i += 3)
    (points[i + 2] - (lowest.get(cellOf(i)) ?? 0) > RAISED ? raised : low).push(i);
  const packed = (starts: number[], most: number): Float32Array =>
    Float32Array.from(spread(starts, most).flatMap((i) => [points[i], points[i + 1], points[i + 2]]));
  const problem = clouds.find((cloud) => typeof cloud === 'string');
  return {
    id: agent.id,
    time: scans[0].time,
    pose,
    raised: packed(raised, MOST_POINTS.raised),
    low: packed(low, MOST_POINTS.low),
    problem,
  };
}
