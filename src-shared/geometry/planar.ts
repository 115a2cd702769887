export interface Point2 {
  x: number;
  y: number;
}

/** A turn by `yaw`, then a shift. */
export interface PlanarPose extends Point2 {
  yaw: number;
}

/** The same angle in [-π, π]. */
export function wrapAngle(angle: number): number {
  return angle - 2 * Math.PI * Math.round(angle / (2 * Math.PI));
}

/** From `a` to `b` by the shortest arc. */
export function lerpAngle(a: number, b: number, fraction: number): number {
  return wrapAngle(a + fraction * wrapAngle(b - a));
}

export function distance(a: Point2, b: Point2): number {
  return Math.sqrt((a.x - b.x) ** 2 + (a.y - b.y) ** 2);
}

/** A point of the pose's own frame, in the frame that the pose is given in. */
export function fromLocal(pose: PlanarPose, point: Point2): Point2 {
  const cos = Math.cos(pose.yaw);
  const sin = Math.sin(pose.yaw);
  return { x: pose.x + cos * point.x - sin * point.y, y: pose.y + sin * point.x + cos * point.y };
}

export function toLocal(pose: PlanarPose, point: Point2): Point2 {
  const cos = Math.cos(pose.yaw);
  const sin = Math.sin(pose.yaw);
  const dx = point.x - pose.x;
  const dy = point.y - pose.y;
  return { x: cos * dx + sin * dy, y: cos * dy - sin * dx };
}
