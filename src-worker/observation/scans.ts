import { readCloud } from '../../src-formats/clouds';
import type { PlanarPose } from '../../src-shared/geometry/planar';
import type { Cloud } from '../../src-shared/model/recording';
import { cached } from '../cache/artifact';
import { artifactPath, type Plan } from '../plan';
import { toPolarScan, type PolarScan } from './polar-scan';
import { requireSkippable } from './skipping';
import { POSITION_STEP } from './voxel-constants';

const NO_POINTS: Cloud = { count: 0, xyz: new Float32Array(0) };

export function polarScanOf(plan: Plan, agent: number, scan: number): Promise<PolarScan> {
  return cached(artifactPath(plan, `scans${agent}`, scan), async () => {
    const convert = (cloud: Cloud): PolarScan => toPolarScan(cloud, plan.agents[agent], scan, plan.settings);
    const { source } = plan.agents[agent].scans[scan];
    try {
      const polar = convert(await readCloud(source));
      return polar.returns.height.length > 0 ? polar : { ...polar, warning: `${source.path}: no points within range.` };
    } catch (error) {
      requireSkippable(plan, agent, scan, error);
      return { ...convert(NO_POINTS), warning: error.message };
    }
  });
}

/** A scan at its aligned place in the grid's plane. */
export class PlacedScan {
  readonly cos: number;
  readonly sin: number;

  constructor(
    readonly polar: PolarScan,
    readonly agent: number,
    readonly sensor: PlanarPose,
    /** The sensor's, in the world. */
    readonly z: number,
    readonly time: number,
  ) {
    this.cos = Math.cos(sensor.yaw);
    this.sin = Math.sin(sensor.yaw);
  }

  /** Of return `i`, in the grid's plane. */
  xOf(i: number): number {
    const { xyz } = this.polar.returns;
    return this.sensor.x + POSITION_STEP * (this.cos * xyz[3 * i] - this.sin * xyz[3 * i + 1]);
  }

  yOf(i: number): number {
    const { xyz } = this.polar.returns;
    return this.sensor.y + POSITION_STEP * (this.sin * xyz[3 * i] + this.cos * xyz[3 * i + 1]);
  }

  zOf(i: number): number {
    return this.z + POSITION_STEP * this.polar.returns.xyz[3 * i + 2];
  }
}

export async function placedScanOf(plan: Plan, agent: number, scan: number): Promise<PlacedScan> {
  const { pose, time } = plan.agents[agent].scans[scan];
  return new PlacedScan(await polarScanOf(plan, agent, scan), agent, plan.placements[agent][scan], pose.z, time);
}

/** A frame's scans, or those of them that `wanted` picks. */
export async function scansOf(
  plan: Plan,
  frame: number,
  wanted?: (agent: number, sensor: PlanarPose) => boolean,
): Promise<PlacedScan[]> {
  const scans: PlacedScan[] = [];
  for (const { agent, scan } of plan.frames[frame].scans) {
    if (!wanted || wanted(agent, plan.placements[agent][scan])) scans.push(await placedScanOf(plan, agent, scan));
  }
  return scans;
}
