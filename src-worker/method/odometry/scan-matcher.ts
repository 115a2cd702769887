import { compose, poseFromEuler, rotationMatrix, type Pose } from '../../../src-shared/geometry/pose';
import type { Cloud } from '../../../src-shared/model/recording';
import { BandedLeastSquares } from '../../numeric/banded';
import { CellTable } from '../../numeric/cell-table';
import { SurfelMap } from './surfel-map';

/** Voxel sides in metres. The coarse map stands in where returns are too sparse to shape the fine one. */
const VOXELS = [1, 3];
/** Metres between the points that are mapped, and between those that are matched. */
const MAP_SPACING = 0.25;
const MATCH_SPACING = 0.7;
/** Scales of the Geman–McClure loss in standard deviations, one for each round of Gauss–Newton steps. */
const SCALES = [12, 5, 2.5];
const MAX_STEPS = 6;
/** Metres. */
const CONVERGED = 1e-3;
/** The guess holds where nothing else does, as along a tunnel: weights of a change in each unknown. */
const DAMPING = [100, 100, 100, 10_000, 10_000, 10_000, 100];
const MIN_MATCHES = 30;

/** One point of each voxel. By default, as many as the matcher has use for. */
export function thin({ count, xyz, timeOffsets }: Cloud, spacing = MAP_SPACING): Cloud {
  const voxels = new CellTable(count / 4);
  const kept = { xyz: new Float32Array(3 * count), timeOffsets: timeOffsets && new Float32Array(count) };
  for (let i = 0, size = 0; i < count; i++) {
    const rowAndLevel = 4096 * Math.floor(xyz[3 * i + 1] / spacing) + Math.floor(xyz[3 * i + 2] / spacing);
    if (voxels.add(Math.floor(xyz[3 * i] / spacing), rowAndLevel | 0) < size) continue;
    for (let axis = 0; axis < 3; axis++) kept.xyz[3 * size + axis] = xyz[3 * i + axis];
    if (kept.timeOffsets && timeOffsets) kept.timeOffsets[size] = timeOffsets[i];
    size++;
  }
  return { count: voxels.size, ...kept };
}

/** Where a scan lies. */
export interface Match {
  pose: Pose;
  /** Radians per second by which the sensor turned faster during the sweep than its points are corrected for. */
  twist: number;
}

/** Calls `visit` with each point turned as the match says, but not yet shifted, and with its time. */
function forEachTurned(
  { count, xyz, timeOffsets }: Cloud,
  { pose, twist }: Match,
  visit: (x: number, y: number, z: number, time: number) => void,
): void {
  const r = rotationMatrix(pose);
  for (let i = 0; i < count; i++) {
    const time = timeOffsets ? timeOffsets[i] : 0;
    const x = xyz[3 * i] - twist * time * xyz[3 * i + 1];
    const y = xyz[3 * i + 1] + twist * time * xyz[3 * i];
    const z = xyz[3 * i + 2];
    visit(r[0] * x + r[1] * y + r[2] * z, r[3] * x + r[4] * y + r[5] * z, r[6] * x + r[7] * y + r[8] * z, time);
  }
}

/** Registers each scan, in all six degrees of freedom, to a map of those before it. */
export class ScanMatcher {
  private readonly maps = VOXELS.map((side) => new SurfelMap(side));

  add(points: Cloud, match: Match): void {
    const { pose } = match;
    forEachTurned(points, match, (x, y, z) => {
      for (const map of this.maps) map.add(pose.x + x, pose.y + y, pose.z + z);
    });
  }

  /** The scan's place near `guess`; undefined if too little of it met the map. */
  register(scan: Cloud, guess: Pose): Match | undefined {
    const points = thin(scan, MATCH_SPACING);
    let [pose, twist] = [guess, 0];
    for (const scale of SCALES) {
      for (let step = 0, moved = Infinity; step < MAX_STEPS && moved > CONVERGED; step++) {
        const change = this.improve(points, { pose, twist }, scale);
        if (!change) return undefined;
        const [x, y, z, roll, pitch, yaw, faster] = change;
        twist += faster;
        pose = {
          ...compose(poseFromEuler([0, 0, 0], roll, pitch, yaw), pose),
          x: pose.x + x,
          y: pose.y + y,
          z: pose.z + z,
        };
        moved = Math.hypot(x, y, z) + 10 * Math.hypot(roll, pitch, yaw) + Math.abs(faster) / 2;
      }
    }
    return { pose, twist };
  }

  /** One Gauss–Newton step: a shift, a turn about the sensor, and a twist. */
  private improve(points: Cloud, match: Match, scale: number): Float64Array | undefined {
    const { pose } = match;
    const [fine, coarse] = this.maps;
    const system = new BandedLeastSquares(DAMPING.length, DAMPING.length - 1);
    DAMPING.forEach((weight, k) => system.add(k, 1, [1], 0, weight));
    const jacobian = DAMPING.map(() => 0);
    let matches = 0;
    forEachTurned(points, match, (x, y, z, time) => {
      const surfel = fine.at(pose.x + x, pose.y + y, pose.z + z) ?? coarse.at(pose.x + x, pose.y + y, pose.z + z);
      if (!surfel?.axes) return;
      const { mean, axes } = surfel;
      const dx = mean[0] - pose.x - x;
      const dy = mean[1] - pose.y - y;
      const dz = mean[2] - pose.z - z;
      let squared = 0;
      for (const axis of axes) squared += (axis[0] * dx + axis[1] * dy + axis[2] * dz) ** 2;
      const weight = (scale ** 2 / (scale ** 2 + squared)) ** 2;
      for (const axis of axes) {
        jacobian[0] = axis[0];
        jacobian[1] = axis[1];
        jacobian[2] = axis[2];
        jacobian[3] = y * axis[2] - z * axis[1];
        jacobian[4] = z * axis[0] - x * axis[2];
        jacobian[5] = x * axis[1] - y * axis[0];
        jacobian[6] = time * jacobian[5];
        system.add(0, 1, jacobian, axis[0] * dx + axis[1] * dy + axis[2] * dz, weight);
      }
      matches++;
    });
    return matches < MIN_MATCHES ? undefined : system.solve();
  }
}
