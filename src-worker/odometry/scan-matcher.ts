import { compose, poseFromEuler, rotationMatrix, type Pose } from '../../src-shared/geometry/pose';
import type { Cloud } from '../../src-shared/model/recording';
import { BandedLeastSquares } from '../numeric/banded';
import { CellTable } from '../numeric/cell-table';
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
/** The guess holds where nothing else does, as along a tunnel: weights of a metre and of a radian of change. */
const [SHIFT_DAMPING, TURN_DAMPING] = [100, 10_000];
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

/** Calls `visit` with each point turned by the pose, but not yet shifted. */
function forEachTurned({ count, xyz }: Cloud, pose: Pose, visit: (x: number, y: number, z: number) => void): void {
  const r = rotationMatrix(pose);
  for (let at = 0; at < 3 * count; at += 3) {
    const x = xyz[at];
    const y = xyz[at + 1];
    const z = xyz[at + 2];
    visit(r[0] * x + r[1] * y + r[2] * z, r[3] * x + r[4] * y + r[5] * z, r[6] * x + r[7] * y + r[8] * z);
  }
}

/** Registers each scan, in all six degrees of freedom, to a map of those before it. */
export class ScanMatcher {
  private readonly maps = VOXELS.map((side) => new SurfelMap(side));

  add(points: Cloud, pose: Pose): void {
    forEachTurned(points, pose, (x, y, z) => {
      for (const map of this.maps) map.add(pose.x + x, pose.y + y, pose.z + z);
    });
  }

  /** The scan's pose near `guess`; undefined if too little of it met the map. */
  register(scan: Cloud, guess: Pose): Pose | undefined {
    const points = thin(scan, MATCH_SPACING);
    let pose = guess;
    for (const scale of SCALES) {
      for (let step = 0, moved = Infinity; step < MAX_STEPS && moved > CONVERGED; step++) {
        const change = this.improve(points, pose, scale);
        if (!change) return undefined;
        const [x, y, z, roll, pitch, yaw] = change;
        pose = {
          ...compose(poseFromEuler([0, 0, 0], roll, pitch, yaw), pose),
          x: pose.x + x,
          y: pose.y + y,
          z: pose.z + z,
        };
        moved = Math.hypot(x, y, z) + 10 * Math.hypot(roll, pitch, yaw);
      }
    }
    return pose;
  }

  /** One Gauss–Newton step: a shift, and a turn about the sensor. */
  private improve(points: Cloud, pose: Pose, scale: number): Float64Array | undefined {
    const [fine, coarse] = this.maps;
    const system = new BandedLeastSquares(6, 5);
    for (let k = 0; k < 6; k++) system.add(k, 1, [1], 0, k < 3 ? SHIFT_DAMPING : TURN_DAMPING);
    const jacobian = [0, 0, 0, 0, 0, 0];
    let matches = 0;
    forEachTurned(points, pose, (x, y, z) => {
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
        system.add(0, 1, jacobian, axis[0] * dx + axis[1] * dy + axis[2] * dz, weight);
      }
      matches++;
    });
    return matches < MIN_MATCHES ? undefined : system.solve();
  }
}
