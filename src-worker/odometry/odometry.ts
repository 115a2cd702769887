import { join } from 'node:path';
import { readCloud } from '../../src-formats/clouds';
import { compose, IDENTITY, interpolatePose, invert, type Pose } from '../../src-shared/geometry/pose';
import type { Agent, Cloud } from '../../src-shared/model/recording';
import { BackgroundMap } from '../background/map';
import { cached } from '../cache/artifact';
import { requireSkippable } from '../observation/skipping';
import { indicesOf, spansOf, type FrameSpan, type Plan } from '../plan';
import { normalised, Odometer, type Fix, type Trouble } from './odometer';

/** Scans are followed in spans, so that threads share the work, memory stays bounded and a stopped run resumes. */
const SPAN = 80;
/** Scans before a span that start its map. */
const WARM_UP = 6;

const WARNINGS: Record<Trouble, (scans: string) => string> = {
  unmatched: (scans) => `Odometry could not place ${scans}. The last velocity was carried on there.`,
  featureless: (scans) =>
    `Odometry has too little structure to go by in ${scans}. On open ground or along plain walls a moving vehicle ` +
    'seems to stand, so positions and speeds may be wrong there. Supply poses if it moved.',
  jolt: (scans) =>
    `Odometry jumps as no vehicle can in ${scans}. Positions and speeds may be wrong there. ` +
    'Check the times of the scans, or supply poses.',
};

/** The pose of a scan in the frame of the one before it. */
export interface Step extends Pick<Fix, 'trouble'> {
  motion: Pose;
}

export function odometrySpansOf({ scans }: Agent): FrameSpan[] {
  return spansOf(scans.length, SPAN);
}

/** The steps to a span of the first agent's scans. They are kept apart from the stages, which depend on them. */
export function trackSensor(plan: Plan, span: FrameSpan): Promise<Step[]> {
  const name = `${plan.stages.scans0}-${plan.settings.odometry}-${span.first}`;
  return cached(join(plan.cacheFolder, 'odometry', name), async () => {
    const [agent] = plan.agents;
    const odometer = new Odometer(agent, plan.settings.odometry, await BackgroundMap.around(plan, []));
    const first = Math.max(0, span.first - WARM_UP);
    const scans = agent.scans.slice(first, span.last + 1);
    const fixes: Fix[] = [];
    for (const [k, { time }] of scans.entries()) fixes.push(odometer.locate(time, await cloudOf(plan, first + k)));
    const poses = scans.map(({ time }, k) => poseNear(fixes, k, time));
    return indicesOf({ first: span.first - first, last: span.last - first }).map((k) => ({
      motion: k === 0 ? IDENTITY : compose(invert(poses[k - 1]), poses[k]),
      trouble: fixes[k].trouble,
    }));
  });
}

/** The pose at a time close to fix `k`, carried on from its nearer neighbour. */
function poseNear(fixes: Fix[], k: number, time: number): Pose {
  const fix = fixes[k];
  const [neighbour] = [fixes[k - 1], fixes[k + 1]]
    .filter((other) => other && other.time !== fix.time)
    .sort((a, b) => Math.abs(a.time - time) - Math.abs(b.time - time));
  return neighbour
    ? interpolatePose(fix.pose, neighbour.pose, (time - fix.time) / (neighbour.time - fix.time))
    : fix.pose;
}

/** An unreadable scan is passed over here; the next stage reports it. */
async function cloudOf(plan: Plan, scan: number): Promise<Cloud | undefined> {
  try {
    const cloud = await readCloud(plan.agents[0].scans[scan].source);
    return cloud.count > 0 ? cloud : undefined;
  } catch (error) {
    requireSkippable(plan, 0, scan, error);
    return undefined;
  }
}

/** The agent on the poses that its steps add up to, in the frame of its first scan; and what the user should know. */
export function onSteps(agent: Agent, steps: Step[]): { agent: Agent; warnings: string[] } {
  let pose = IDENTITY;
  const scans = agent.scans.map((scan, i) => ({ ...scan, pose: (pose = normalised(compose(pose, steps[i].motion))) }));
  const warnings = Object.entries(WARNINGS).flatMap(([trouble, warning]) => {
    const own = scans.filter((_, i) => steps[i].trouble === trouble);
    return own.length > 0 ? warning(`${own.length} of ${scans.length} scans, first ${own[0].source.path}`) : [];
  });
  return { agent: { ...agent, scans }, warnings };
}
