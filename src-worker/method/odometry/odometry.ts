import { compose, IDENTITY, interpolatePose, invert, type Pose } from '../../../src-shared/geometry/pose';
import type { Agent, Cloud } from '../../../src-shared/model/recording';
import type { MethodSettings } from '../../../src-shared/model/settings';
import { indicesOf, type FrameSpan } from '../units';
import { normalised, Odometer, type PoseEstimate, type PoseFault } from './odometer';

/** Scans before a span that start its map. */
const WARM_UP = 6;

const WARNINGS: Record<PoseFault, (scans: string) => string> = {
  unmatched: (scans) => `Odometry could not place ${scans}. The last velocity was carried on there.`,
  featureless: (scans) =>
    `Odometry has too little structure to go by in ${scans}. On open ground or along plain walls a moving vehicle ` +
    'seems to stand, so positions and speeds may be wrong there. Supply poses if it moved.',
  jolt: (scans) =>
    `Odometry jumps as no vehicle can in ${scans}. Positions and speeds may be wrong there. ` +
    'Check the times of the scans, or supply poses.',
};

/** The pose of a scan in the frame of the one before it. */
export interface ScanMotion extends Pick<PoseEstimate, 'fault'> {
  motion: Pose;
}

/** The motions to a span of the agent's scans. `cloudAt` gives undefined for a scan that cannot be read. */
export async function trackSensor(
  agent: Agent,
  span: FrameSpan,
  method: MethodSettings['odometry'],
  cloudAt: (scan: number) => Promise<Cloud | undefined>,
): Promise<ScanMotion[]> {
  const odometer = new Odometer(agent, method);
  const first = Math.max(0, span.first - WARM_UP);
  const scans = agent.scans.slice(first, span.last + 1);
  const estimates: PoseEstimate[] = [];
  for (const [k, { time }] of scans.entries()) estimates.push(odometer.locate(time, await cloudAt(first + k)));
  const poses = scans.map(({ time }, k) => poseNear(estimates, k, time));
  return indicesOf({ first: span.first - first, last: span.last - first }).map((k) => ({
    motion: k === 0 ? IDENTITY : compose(invert(poses[k - 1]), poses[k]),
    fault: estimates[k].fault,
  }));
}

/** The pose at a time close to estimate `k`, carried on from its nearer neighbour. */
function poseNear(estimates: PoseEstimate[], k: number, time: number): Pose {
  const estimate = estimates[k];
  const [neighbour] = [estimates[k - 1], estimates[k + 1]]
    .filter((other) => other && other.time !== estimate.time)
    .sort((a, b) => Math.abs(a.time - time) - Math.abs(b.time - time));
  return neighbour
    ? interpolatePose(estimate.pose, neighbour.pose, (time - estimate.time) / (neighbour.time - estimate.time))
    : estimate.pose;
}

/** The agent on the poses that its motions add up to, in the frame of its first scan; and what the user should know. */
export function onMotions(agent: Agent, motions: ScanMotion[]): { agent: Agent; warnings: string[] } {
  let pose = IDENTITY;
  const scans = agent.scans.map((scan, i) => ({
    ...scan,
    pose: (pose = normalised(compose(pose, motions[i].motion))),
  }));
  const warnings = Object.entries(WARNINGS).flatMap(([fault, warning]) => {
    const own = scans.filter((_, i) => motions[i].fault === fault);
    return own.length > 0 ? warning(`${own.length} of ${scans.length} scans, first ${own[0].source.path}`) : [];
  });
  return { agent: { ...agent, scans }, warnings };
}
