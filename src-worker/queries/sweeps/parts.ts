import { InputError, messageOf } from '../../../src-shared/errors';
import { movedPoints } from '../../../src-shared/geometry/points';
import { compose, invert, poseFromEuler, type Pose } from '../../../src-shared/geometry/pose';
import type { Agent, Cloud } from '../../../src-shared/model/recording';
import type { Sweep, SweepIndex } from '../../../src-shared/model/sweep';
import { sum } from '../../../src-shared/statistics';
import { nearestInTime } from '../../../src-shared/timeline';
import { ownerOf } from '../../method/lidars';
import { poseAfterSweep, SWEEP } from '../../method/observation/levelling';
import { fullIntensity } from '../../method/observation/returns';
import type { Run } from '../../method/stage';

/** One LiDAR's share of a sweep. `agent` is its number within the run. */
export interface Part extends SweepIndex {
  /** In this LiDAR's frame at its scan's time. */
  cloud: Cloud;
  /** To the grid's plane, and to the first LiDAR's frame. */
  placed: Pose;
  mounting: Pose;
}

/** Seconds from the first LiDAR's scan beyond which another's is no part of the sweep. */
const SAME_SWEEP = 0.1;

function withoutSkew(cloud: Cloud, agent: Agent, scan: number): Cloud {
  const { xyz, timeOffsets } = cloud;
  if (!timeOffsets) return cloud;
  const moved = movedPoints(xyz, compose(invert(agent.scans[scan].pose), poseAfterSweep(agent, scan)));
  for (let i = 0; i < xyz.length; i++) moved[i] = xyz[i] + ((moved[i] - xyz[i]) * timeOffsets[(i / 3) | 0]) / SWEEP;
  return { ...cloud, xyz: moved };
}

/** None if the run skipped the first LiDAR's scan. */
export async function partsOf(run: Run, first: SweepIndex): Promise<Part[]> {
  const { time } = run.agents[first.agent].scans[first.scan];
  const parts: Part[] = [];
  for (const [agent, { scans }] of run.agents.entries()) {
    const scan = agent === first.agent ? first.scan : nearestInTime(scans, time);
    if (ownerOf(run.agents, agent) !== first.agent || Math.abs(scans[scan].time - time) > SAME_SWEEP) continue;
    const { cloud } = await run.cloudOf(agent, scan).catch((error) => Promise.reject(new InputError(messageOf(error))));
    if (!cloud && agent === first.agent) return [];
    if (!cloud) continue;
    const { x, y, yaw } = run.placements[agent][scan];
    const placed = compose(poseFromEuler([x, y, 0], 0, 0, yaw), { ...scans[scan].pose, x: 0, y: 0 });
    const mounting = compose(invert(parts[0]?.placed ?? placed), placed);
    parts.push({ agent, scan, cloud: withoutSkew(cloud, run.agents[agent], scan), placed, mounting });
  }
  return parts;
}

export function joined<T extends Float32Array | Int32Array | Uint8Array>(arrays: T[]): T {
  if (arrays.length === 1) return arrays[0];
  const whole = new (arrays[0].constructor as new (length: number) => T)(sum(arrays.map(({ length }) => length)));
  let at = 0;
  for (const array of arrays) {
    whole.set(array, at);
    at += array.length;
  }
  return whole;
}

function intensityOf({ count, intensity = new Float32Array(count) }: Cloud): Float32Array {
  const full = fullIntensity(intensity);
  return intensity.map((value) => (value > 0 ? Math.min(1, value / full) : 0));
}

export function sweepOf(parts: Part[]): Sweep {
  return {
    xyz: joined(parts.map(({ cloud, mounting }, i) => (i === 0 ? cloud.xyz : movedPoints(cloud.xyz, mounting)))),
    intensity: joined(parts.map(({ cloud }) => intensityOf(cloud))),
  };
}
