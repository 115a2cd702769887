import { join } from 'node:path';
import { readCloud } from '../../src-formats/clouds';
import { isInputError } from '../../src-shared/errors';
import {
  compose,
  headingOf,
  IDENTITY,
  interpolatePose,
  invert,
  poseFromEuler,
  type Pose,
} from '../../src-shared/geometry/pose';
import type { Agent, Cloud, Scan } from '../../src-shared/model/recording';
import { DEFAULT_SETTINGS } from '../../src-shared/model/settings';
import { BackgroundMap } from '../background/map';
import { cached } from '../cache/artifact';
import { levelCloud } from '../observation/levelling';
import { toPolarScan } from '../observation/polar-scan';
import { spansOf, type FrameSpan, type Plan } from '../plan';
import { FlowMotion, type Doubt } from './flow-motion';
import { ScanMatcher } from './scan-matcher';

/** Scans are followed in spans, so that threads share the work, memory stays bounded and a stopped run resumes. */
const SPAN = 80;
/** Scans before a span that start its map. */
const WARM_UP = 6;
/** Not the run's settings: changing one must not move the world under a person's corrections. */
const SETTINGS = { ...DEFAULT_SETTINGS, range: 80 };
/** Of a vehicle, in metres and radians per second, and per second squared. */
const TOP_SPEED: Doubt = { shift: 45, turn: 1 };
const TOP_ACCELERATION: Doubt = { shift: 8, turn: 1.5 };
/** Metres and radians. */
const MAX_DOUBT: Doubt = { shift: 10, turn: 0.5 };
/** After a longer gap, in seconds, registration needs a better start than the last velocity. */
const MAX_GAP = 0.25;

/** The pose of a scan in the frame of the one before it. */
export interface Step {
  motion: Pose;
  /** False where the scan could not be read or matched, so that the last velocity was carried on. */
  measured: boolean;
}

export function odometrySpansOf({ scans }: Agent): FrameSpan[] {
  return spansOf(scans.length, SPAN);
}

/** The steps to a span of the first agent's scans. They are kept apart from the stages, which depend on them. */
export function trackSensor(plan: Plan, span: FrameSpan): Promise<Step[]> {
  const name = `${plan.stages.scans0}-${plan.settings.odometry}-${span.first}`;
  return cached(join(plan.cacheFolder, 'odometry', name), async () => {
    const [agent] = plan.agents;
    const flow = new FlowMotion(await BackgroundMap.around(plan, []), SETTINGS);
    const odometer = new Odometer(
      agent,
      flow,
      plan.settings.odometry === 'registration' ? new ScanMatcher() : undefined,
    );
    const steps: Step[] = [];
    let last: Pose | undefined;
    for (let index = Math.max(0, span.first - WARM_UP); index <= span.last; index++) {
      const { pose, measured } = odometer.locate(agent.scans[index], await cloudOf(agent.scans[index]));
      if (index >= span.first) steps.push({ motion: compose(invert(last ?? pose), pose), measured: measured || !last });
      last = pose;
    }
    return steps;
  });
}

/** An unreadable scan is passed over here; the next stage reports it. */
async function cloudOf({ source }: Scan): Promise<Cloud | undefined> {
  try {
    const cloud = await readCloud(source);
    return cloud.count > 0 ? cloud : undefined;
  } catch (error) {
    if (isInputError(error)) return undefined;
    throw error;
  }
}

/** Follows a sensor from scan to scan: by flow alone, or by registration with flow to start it. */
class Odometer {
  private last?: { scan: Scan; cloud: Cloud; pose: Pose };
  /** The latest measured motion, and the seconds that it took. */
  private pace?: { motion: Pose; dt: number };
  private mapped = false;

  constructor(
    private readonly agent: Agent,
    private readonly flow: FlowMotion,
    private readonly matcher?: ScanMatcher,
  ) {}

  locate(scan: Scan, cloud: Cloud | undefined): { pose: Pose; measured: boolean } {
    const { last, matcher } = this;
    if (!last) {
      if (cloud) this.last = { scan, cloud, pose: IDENTITY };
      return { pose: IDENTITY, measured: false };
    }
    const dt = scan.time - last.scan.time;
    const predicted = compose(last.pose, this.motionIn(dt));
    if (!cloud) return { pose: predicted, measured: false };

    let found: Pose | undefined;
    if (!matcher || !this.pace || dt > MAX_GAP) {
      const motion = this.byFlow(last.cloud, cloud, dt);
      if (motion) this.pace = { motion, dt };
      found = motion && compose(last.pose, motion);
    }
    if (matcher) {
      // Only now is the velocity known that the first scan's sweep must be corrected for.
      if (!this.mapped) matcher.add(this.corrected(last.cloud), last.pose);
      this.mapped = true;
      found = matcher.add(this.corrected(cloud), found ?? predicted) ?? found;
    }
    const pose = normalised(found ?? predicted);
    if (found) this.pace = { motion: compose(invert(last.pose), pose), dt };
    this.last = { scan, cloud, pose };
    return { pose, measured: found !== undefined };
  }

  private motionIn(seconds: number): Pose {
    return this.pace ? interpolatePose(IDENTITY, this.pace.motion, seconds / this.pace.dt) : IDENTITY;
  }

  /** The agent with one scan at the origin and the next where its velocity leads, which corrects a sweep's motion. */
  private moving(): Agent {
    const [scan] = this.agent.scans;
    return { ...this.agent, scans: [0, 0.1].map((time) => ({ ...scan, time, pose: this.motionIn(time) })) };
  }

  private corrected(cloud: Cloud): Cloud {
    return levelCloud(cloud, this.moving(), 0, SETTINGS.range);
  }

  private byFlow(earlier: Cloud, later: Cloud, dt: number): Pose | undefined {
    const doubtOf = (key: keyof Doubt): number =>
      Math.min(MAX_DOUBT[key], this.pace ? TOP_ACCELERATION[key] * dt * dt : TOP_SPEED[key] * dt);
    const guess = this.motionIn(dt);
    const [a, b] = [earlier, later].map((cloud) => toPolarScan(cloud, this.moving(), 0, SETTINGS));
    const doubt = { shift: doubtOf('shift'), turn: doubtOf('turn') };
    const motion = this.flow.between(a, b, { x: guess.x, y: guess.y, yaw: headingOf(guess) }, doubt);
    return motion && poseFromEuler([motion.x, motion.y, 0], 0, 0, motion.yaw);
  }
}

/** Rounding would otherwise stretch a quaternion that is multiplied thousands of times. */
function normalised(pose: Pose): Pose {
  const { qx, qy, qz, qw } = pose;
  const length = Math.hypot(qx, qy, qz, qw);
  return { ...pose, qx: qx / length, qy: qy / length, qz: qz / length, qw: qw / length };
}

/** The agent on the poses that its steps add up to, in the frame of its first scan; and what the user should know. */
export function onSteps(agent: Agent, steps: Step[]): { agent: Agent; warnings: string[] } {
  let pose = IDENTITY;
  const scans = agent.scans.map((scan, i) => ({ ...scan, pose: (pose = normalised(compose(pose, steps[i].motion))) }));
  const lost = agent.scans.filter((_, i) => !steps[i].measured);
  const warnings = lost.slice(0, 1).map(({ source }) => {
    const which = `${lost.length} of ${scans.length} scans, first ${source.path}`;
    return `Odometry could not place ${which}. The last velocity was carried on there.`;
  });
  return { agent: { ...agent, scans }, warnings };
}
