import { fromLocal, type PlanarPose } from '../../src-shared/geometry/planar';
import type { Agent } from '../../src-shared/model/recording';
import type { Frame } from '../../src-shared/model/run';
import { median } from '../../src-shared/statistics';
import { bracket, nearestInTime } from '../../src-shared/timeline';
import type { Geometry } from './stage';

/** Seconds between frames where no agent has two scans. */
export const USUAL_PERIOD = 0.1;

/** The median seconds between successive items; undefined if time never passes. */
export function periodOf(items: { time: number }[]): number | undefined {
  const steps = items
    .slice(1)
    .map(({ time }, i) => time - items[i].time)
    .filter((step) => step > 0);
  return steps.length > 0 ? median(steps) : undefined;
}

/** Frames further apart than this, in seconds, have too little in common for a flow. */
const MAX_GAP = 0.55;

/** The frame `step` on, or as far the other way at an end of the recording and at a gap. A lone frame has none. */
export function neighbourOf(frames: { time: number }[], frame: number, step: number): number | undefined {
  return [frame + step, frame - step].find((other) => Math.abs(frames[other]?.time - frames[frame].time) < MAX_GAP);
}

/** The first agent's scan times, continued at the same rate wherever only other agents record. */
export function frameTimes(agents: Agent[]): number[] {
  const own = agents[0].scans;
  const period = agents.map(({ scans }) => periodOf(scans)).find(Boolean) ?? USUAL_PERIOD;
  const times = new Set(own.map((scan) => scan.time));
  for (const { time } of agents.slice(1).flatMap((agent) => agent.scans)) {
    const [before, after] = bracket(own, time);
    const gap = after.time - before.time;
    // Within a gap the ticks are stretched to fit it, so that none falls just beside the scan that ends it.
    const step = gap > 0 ? gap / Math.max(1, Math.round(gap / period)) : period;
    const tick = before.time + Math.round((time - before.time) / step) * step;
    if (Math.abs(tick - after.time) > step / 2) times.add(tick);
  }
  return [...times].sort((a, b) => a - b);
}

/** The supplied poses in the grid's plane, whose origin is the first agent's first position. */
export function suppliedPlacements(agents: Agent[]): PlanarPose[][] {
  const origin = agents[0].scans[0].pose;
  return agents.map(({ scans }) => scans.map(({ pose }) => ({ x: pose.x - origin.x, y: pose.y - origin.y, yaw: 0 })));
}

export function framesOf(agents: Agent[], placements: PlanarPose[][]): Frame[] {
  const own = agents[0].scans.map(({ time, pose }, i) => {
    // The grid pose undoes the first agent's correction, which leaves its points where its supplied pose puts them.
    const { x, y, yaw } = placements[0][i];
    return { time, ...fromLocal({ x: pose.x, y: pose.y, yaw: -yaw }, { x: -x, y: -y }), yaw: -yaw };
  });
  const frames = frameTimes(agents).map((time): Frame => {
    const [a, b, share] = bracket(own, time);
    const mix = (key: keyof PlanarPose): number => a[key] + share * (b[key] - a[key]);
    return { time, scans: [], gridPose: { x: mix('x'), y: mix('y'), yaw: mix('yaw') } };
  });
  agents.forEach(({ scans }, agent) => {
    scans.forEach(({ time }, scan) => frames[nearestInTime(frames, time)].scans.push({ agent, scan }));
  });
  return frames;
}

export function geometryOf(agents: Agent[], placements = suppliedPlacements(agents)): Geometry {
  return { agents, placements, frames: framesOf(agents, placements) };
}
