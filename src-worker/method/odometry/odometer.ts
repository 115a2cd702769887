import { distance } from '../../../src-shared/geometry/planar';
import {
  compose,
  headingOf,
  IDENTITY,
  interpolatePose,
  invert,
  poseFromEuler,
  type Pose,
} from '../../../src-shared/geometry/pose';
import type { Agent, Cloud } from '../../../src-shared/model/recording';
import { DEFAULT_SETTINGS, type MethodSettings } from '../../../src-shared/model/settings';
import { levelCloud } from '../observation/levelling';
import { toPolarScan } from '../observation/polar-scan';
import { constrainsMotion } from './degeneracy';
import { FlowMotion, type Uncertainty } from './flow-motion';
import { ScanMatcher, thin } from './scan-matcher';

/** Metres. Flow alone takes the thesis's grid: further out, the pattern of the beams outweighs that of the scene. */
const RANGES = { registration: 80, flow: 30 };
/** Of a vehicle, in metres and radians per second, and per second squared. */
const TOP_SPEED: Uncertainty = { shift: 45, turn: 1 };
const TOP_ACCELERATION: Uncertainty = { shift: 8, turn: 1.5 };
/** Metres and radians. */
const MAX_UNCERTAINTY: Uncertainty = { shift: 10, turn: 0.5 };
/** After a longer gap, in seconds, registration needs a better start than the last velocity. */
const MAX_GAP = 0.25;

/** A motion that misses the predicted one by more than this many metres, beyond any acceleration, is no vehicle's. */
const JOLT = 0.4;

/**
 * Why a pose is in doubt. `unmatched`: the scan could not be read or matched, so the last velocity was carried on.
 * `featureless`: it shows too little structure. `jolt`: the motion that was found is not plausible.
 */
export type PoseFault = 'unmatched' | 'featureless' | 'jolt';

/** Where the sensor was. */
export interface PoseEstimate {
  time: number;
  pose: Pose;
  fault?: PoseFault;
}

/** Rounding would otherwise stretch a quaternion that is multiplied thousands of times. */
export function normalised(pose: Pose): Pose {
  const { qx, qy, qz, qw } = pose;
  const length = Math.hypot(qx, qy, qz, qw);
  return { ...pose, qx: qx / length, qy: qy / length, qz: qz / length, qw: qw / length };
}

/** Follows a sensor from scan to scan: by flow alone, or by registration with flow to start it. */
export class Odometer {
  /** The defaults, so that changing a run's settings does not move the world under a person's corrections. */
  private readonly settings: MethodSettings;
  private readonly flow: FlowMotion;
  private readonly matcher?: ScanMatcher;
  private last?: { time: number; cloud: Cloud; pose: Pose };
  /** The latest measured motion, and the seconds that it took. */
  private lastMotion?: { motion: Pose; dt: number };
  private mapped = false;

  constructor(
    private readonly agent: Agent,
    method: MethodSettings['odometry'],
  ) {
    this.settings = { ...DEFAULT_SETTINGS, range: RANGES[method] };
    this.flow = new FlowMotion(this.settings);
    if (method === 'registration') this.matcher = new ScanMatcher();
  }

  /**
   * The estimate is for the middle of the sweep, where an error in the velocity cancels out. At either end it would shift
   * the pose, and so the next velocity, and the two would swing ever wider.
   */
  locate(scanTime: number, cloud: Cloud | undefined): PoseEstimate {
    if (!cloud?.timeOffsets) return this.locateAt(scanTime, cloud);
    const middle = cloud.timeOffsets.reduce((total, offset) => total + offset, 0) / cloud.timeOffsets.length;
    const timeOffsets = cloud.timeOffsets.map((offset) => offset - middle);
    return this.locateAt(scanTime + middle, { ...cloud, timeOffsets });
  }

  private locateAt(time: number, cloud: Cloud | undefined): PoseEstimate {
    const { last, matcher } = this;
    if (!last) {
      if (cloud) this.last = { time, cloud, pose: IDENTITY };
      return { time, pose: IDENTITY, fault: cloud ? undefined : 'unmatched' };
    }
    const dt = time - last.time;
    const predicted = compose(last.pose, this.motionIn(dt));
    if (!cloud || dt <= 0) return { time, pose: predicted, fault: 'unmatched' };

    const allowed = JOLT + (this.lastMotion ? TOP_ACCELERATION.shift * dt * dt : TOP_SPEED.shift * dt);
    let found: Pose | undefined;
    const accept = (pose: Pose | undefined): void => {
      if (!pose) return;
      found = normalised(pose);
      this.lastMotion = { motion: compose(invert(last.pose), found), dt };
    };
    if (!matcher || !this.lastMotion || dt > MAX_GAP) {
      const motion = this.byFlow(last.cloud, cloud, dt);
      accept(motion && compose(last.pose, motion));
    }
    if (matcher) {
      // Only now is the velocity known that the first scan's sweep must be corrected for.
      if (!this.mapped) matcher.add(this.corrected(thin(last.cloud)), { pose: last.pose, twist: 0 });
      this.mapped = true;
      const [points, guess] = [this.corrected(thin(cloud)), found ?? predicted];
      const match = matcher.register(points, guess);
      matcher.add(points, match ?? { pose: guess, twist: 0 });
      accept(match?.pose);
    }
    const pose = found ?? normalised(predicted);
    this.last = { time, cloud, pose };
    if (!constrainsMotion(this.corrected(cloud))) return { time, pose, fault: 'featureless' };
    if (!found) return { time, pose, fault: 'unmatched' };
    return { time, pose, fault: distance(found, predicted) > allowed ? 'jolt' : undefined };
  }

  private motionIn(seconds: number): Pose {
    return this.lastMotion ? interpolatePose(IDENTITY, this.lastMotion.motion, seconds / this.lastMotion.dt) : IDENTITY;
  }

  /** The agent with one scan at the origin and the next where its velocity leads, which corrects a sweep's motion. */
  private moving(): Agent {
    const [scan] = this.agent.scans;
    return { ...this.agent, scans: [0, 0.1].map((time) => ({ ...scan, time, pose: this.motionIn(time) })) };
  }

  private corrected(cloud: Cloud): Cloud {
    const { count, xyz, timeOffsets } = levelCloud(cloud, this.moving(), 0, this.settings.range);
    return { count, xyz: xyz.slice(), timeOffsets: timeOffsets?.slice() };
  }

  private byFlow(earlier: Cloud, later: Cloud, dt: number): Pose | undefined {
    const uncertaintyOf = (key: keyof Uncertainty): number =>
      Math.min(MAX_UNCERTAINTY[key], this.lastMotion ? TOP_ACCELERATION[key] * dt * dt : TOP_SPEED[key] * dt);
    const guess = this.motionIn(dt);
    const [a, b] = [earlier, later].map((cloud) => toPolarScan(cloud, this.moving(), 0, this.settings));
    const uncertainty = { shift: uncertaintyOf('shift'), turn: uncertaintyOf('turn') };
    const motion = this.flow.between(a, b, { x: guess.x, y: guess.y, yaw: headingOf(guess) }, uncertainty);
    return motion && poseFromEuler([motion.x, motion.y, 0], 0, 0, motion.yaw);
  }
}
