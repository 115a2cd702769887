import type { AgentPath } from '../../src-shared/api/project';
import { fromLocal, type PlanarPose, type Point2 } from '../../src-shared/geometry/planar';
import { headingOf } from '../../src-shared/geometry/pose';
import type { Region } from '../../src-shared/model/recording';
import { median } from '../../src-shared/statistics';
import { nearestInTime } from '../../src-shared/timeline';
import { radians } from '../format';
import type { Review } from '../state/review.svelte';

/** Where the agent's sensor is, as aligned, at its scan nearest to the frame in view. */
export function sensorPose(
  { agents, frames, placements, playhead }: Review,
  agent: number,
): PlanarPose & { z: number } {
  const scan = nearestInTime(agents[agent].scans, playhead.time);
  const { time, pose } = agents[agent].scans[scan];
  const { gridPose } = frames[playhead.frameAt(time)];
  const placement = placements[agent][scan];
  return { ...fromLocal(gridPose, placement), z: pose.z, yaw: gridPose.yaw + placement.yaw + headingOf(pose) };
}

/** The spans of time in which the agent records without missing a scan. */
export function coverageOf({ scans }: AgentPath): [start: number, end: number][] {
  const period = scans.length > 1 ? median(scans.slice(1).map((scan, i) => scan.time - scans[i].time)) : 0;
  const spans: [number, number][] = [];
  for (const { time } of scans) {
    const last = spans.at(-1);
    if (last && time - last[1] < 1.75 * period) last[1] = time;
    else spans.push([time, time]);
  }
  return spans;
}

/** Each part of the region as a polygon, at the given time. */
export function regionOutlines(region: Region, agents: AgentPath[], time: number): Point2[][] {
  return region.flatMap((part) => {
    if ('polygon' in part) return [part.polygon.map(([x, y]) => ({ x, y }))];
    const scans = agents.find(({ id }) => id === part.agent)?.scans;
    if (!scans) return [];
    const { pose } = scans[nearestInTime(scans, time)];
    const [from, to] = part.azimuth ?? [0, 360];
    const sweep = to > from ? to - from : to - from + 360;
    const arc = Array.from({ length: 65 }, (_, i) => {
      const yaw = headingOf(pose) + radians(from + (sweep * i) / 64);
      return fromLocal({ x: pose.x, y: pose.y, yaw }, { x: part.range, y: 0 });
    });
    return [part.azimuth ? [pose, ...arc] : arc];
  });
}
