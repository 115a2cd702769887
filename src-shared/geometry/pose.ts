export type Vector3 = [x: number, y: number, z: number];

/** A rotation as a unit quaternion, then a translation. */
export interface Pose {
  x: number;
  y: number;
  z: number;
  qx: number;
  qy: number;
  qz: number;
  qw: number;
}

export const IDENTITY: Pose = { x: 0, y: 0, z: 0, qx: 0, qy: 0, qz: 0, qw: 1 };

/** Row-major 3×3. */
export function rotationMatrix({ qx, qy, qz, qw }: Pose): number[] {
  // prettier-ignore
  return [
    1 - 2 * (qy * qy + qz * qz), 2 * (qx * qy - qz * qw), 2 * (qx * qz + qy * qw),
    2 * (qx * qy + qz * qw), 1 - 2 * (qx * qx + qz * qz), 2 * (qy * qz - qx * qw),
    2 * (qx * qz - qy * qw), 2 * (qy * qz + qx * qw), 1 - 2 * (qx * qx + qy * qy),
  ];
}

export function transformPoint(pose: Pose, [x, y, z]: Vector3): Vector3 {
  const r = rotationMatrix(pose);
  return [
    pose.x + r[0] * x + r[1] * y + r[2] * z,
    pose.y + r[3] * x + r[4] * y + r[5] * z,
    pose.z + r[6] * x + r[7] * y + r[8] * z,
  ];
}

/** First `b`, then `a`. */
export function compose(a: Pose, b: Pose): Pose {
  const [x, y, z] = transformPoint(a, [b.x, b.y, b.z]);
  return {
    x,
    y,
    z,
    qx: a.qw * b.qx + a.qx * b.qw + a.qy * b.qz - a.qz * b.qy,
    qy: a.qw * b.qy - a.qx * b.qz + a.qy * b.qw + a.qz * b.qx,
    qz: a.qw * b.qz + a.qx * b.qy - a.qy * b.qx + a.qz * b.qw,
    qw: a.qw * b.qw - a.qx * b.qx - a.qy * b.qy - a.qz * b.qz,
  };
}

export function invert(pose: Pose): Pose {
  const rotation = { ...IDENTITY, qx: -pose.qx, qy: -pose.qy, qz: -pose.qz, qw: pose.qw };
  const [x, y, z] = transformPoint(rotation, [-pose.x, -pose.y, -pose.z]);
  return { ...rotation, x, y, z };
}

/** R = Rz(yaw) Ry(pitch) Rx(roll), in radians. */
export function poseFromEuler([x, y, z]: Vector3, roll: number, pitch: number, yaw: number): Pose {
  const about = (axis: 'qx' | 'qy' | 'qz', angle: number): Pose => ({
    ...IDENTITY,
    [axis]: Math.sin(angle / 2),
    qw: Math.cos(angle / 2),
  });
  return { ...compose(about('qz', yaw), compose(about('qy', pitch), about('qx', roll))), x, y, z };
}

/** Roll, pitch and yaw, as `poseFromEuler` takes them. */
export function eulerAngles(pose: Pose): Vector3 {
  const r = rotationMatrix(pose);
  const pitch = Math.atan2(-r[6], Math.hypot(r[0], r[3]));
  // Looking straight up or down, roll and yaw turn about one axis.
  if (Math.abs(r[6]) > 1 - 1e-9) return [0, pitch, Math.atan2(-r[1], r[4])];
  return [Math.atan2(r[7], r[8]), pitch, Math.atan2(r[3], r[0])];
}

/** The direction of the pose's x axis, seen from above. */
export function headingOf({ qx, qy, qz, qw }: Pose): number {
  return Math.atan2(2 * (qw * qz + qx * qy), 1 - 2 * (qy * qy + qz * qz));
}

/** Linear in position and spherical in rotation; a fraction outside [0, 1] extrapolates. */
export function interpolatePose(a: Pose, b: Pose, fraction: number): Pose {
  const dot = a.qx * b.qx + a.qy * b.qy + a.qz * b.qz + a.qw * b.qw;
  const angle = Math.acos(Math.min(1, Math.abs(dot)));
  const share = (part: number): number => (angle < 1e-6 ? part : Math.sin(part * angle) / Math.sin(angle));
  const [ofA, ofB] = [share(1 - fraction), share(fraction) * (dot < 0 ? -1 : 1)];
  return {
    x: a.x + fraction * (b.x - a.x),
    y: a.y + fraction * (b.y - a.y),
    z: a.z + fraction * (b.z - a.z),
    qx: ofA * a.qx + ofB * b.qx,
    qy: ofA * a.qy + ofB * b.qy,
    qz: ofA * a.qz + ofB * b.qz,
    qw: ofA * a.qw + ofB * b.qw,
  };
}
