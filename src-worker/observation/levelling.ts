import { interpolatePose, rotationMatrix, type Pose } from '../../src-shared/geometry/pose';
import type { Agent, Body, Cloud } from '../../src-shared/model/recording';

/** Masked where a vehicle's size is not given. */
const USUAL_BODY: Body = { length: 4.6, width: 1.8, height: 1.5, x: 0, y: 0, yaw: 0 };
/** Mirrors, antennas and a rough body size, in metres. */
const BODY_MARGIN = 0.3;
/** Nearer returns, in metres, are the sensor's housing or a missing return written as zero. */
const MIN_RANGE = 0.5;
/** Seconds over which the sensor's motion during a sweep is linearised. */
const SWEEP = 0.1;

/** The pose `SWEEP` seconds after a scan, carried on from its nearer neighbour. */
function poseAfterSweep({ scans }: Agent, index: number): Pose {
  const { time, pose } = scans[index];
  const [neighbour] = [scans[index + 1], scans[index - 1]]
    .filter((scan) => scan && scan.time !== time)
    .sort((a, b) => Math.abs(a.time - time) - Math.abs(b.time - time));
  return neighbour ? interpolatePose(pose, neighbour.pose, SWEEP / (neighbour.time - time)) : pose;
}

/**
 * Turns a scan's cloud to the world's axes, about the sensor. The vehicle's own returns and those out of range are
 * left out, and points with their own times are placed by the sensor's pose at that time.
 */
export function levelCloud(cloud: Cloud, agent: Agent, index: number, range: number): Cloud {
  const { pose } = agent.scans[index];
  const { count, xyz, timeOffsets, classes } = cloud;
  const [r0, r1, r2, r3, r4, r5, r6, r7, r8] = rotationMatrix(pose);
  const later = poseAfterSweep(agent, index);
  const turn = rotationMatrix(later).map((entry, k) => (entry - [r0, r1, r2, r3, r4, r5, r6, r7, r8][k]) / SWEEP);
  const [vx, vy, vz] = [(later.x - pose.x) / SWEEP, (later.y - pose.y) / SWEEP, (later.z - pose.z) / SWEEP];

  const body = agent.body ?? (agent.kind === 'vehicle' ? USUAL_BODY : undefined);
  const [bodyX, bodyY, cos, sin] = body ? [body.x, body.y, Math.cos(body.yaw), Math.sin(body.yaw)] : [0, 0, 1, 0];
  const [halfLength, halfWidth] = body ? [body.length / 2 + BODY_MARGIN, body.width / 2 + BODY_MARGIN] : [0, 0];

  const levelled = new Float32Array(3 * count);
  const keptOffsets = timeOffsets && new Float32Array(count);
  const keptClasses = classes && new Uint16Array(count);
  let kept = 0;
  for (let i = 0; i < count; i++) {
    const x = xyz[3 * i];
    const y = xyz[3 * i + 1];
    const z = xyz[3 * i + 2];
    const along = cos * (x - bodyX) + sin * (y - bodyY);
    if (Math.abs(along) < halfLength && Math.abs(cos * (y - bodyY) - sin * (x - bodyX)) < halfWidth) continue;
    let east = r0 * x + r1 * y + r2 * z;
    let north = r3 * x + r4 * y + r5 * z;
    let up = r6 * x + r7 * y + r8 * z;
    if (timeOffsets && keptOffsets) {
      const dt = timeOffsets[i];
      east += dt * (vx + turn[0] * x + turn[1] * y + turn[2] * z);
      north += dt * (vy + turn[3] * x + turn[4] * y + turn[5] * z);
      up += dt * (vz + turn[6] * x + turn[7] * y + turn[8] * z);
      keptOffsets[kept] = dt;
    }
    const squared = east * east + north * north;
    if (!(squared < range * range && Math.abs(up) < range) || x * x + y * y + z * z < MIN_RANGE * MIN_RANGE) continue;
    if (classes && keptClasses) keptClasses[kept] = classes[i];
    levelled[3 * kept] = east;
    levelled[3 * kept + 1] = north;
    levelled[3 * kept + 2] = up;
    kept++;
  }
  return { count: kept, xyz: levelled, timeOffsets: keptOffsets, classes: keptClasses };
}
