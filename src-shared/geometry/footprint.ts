import type { Footprint } from '../model/labels';
import { fromLocal, toLocal, type Point2 } from './planar';

/** Counter-clockwise, from the front left. */
export function corners(box: Footprint): Point2[] {
  const [x, y] = [box.length / 2, box.width / 2];
  return [
    { x, y },
    { x: -x, y },
    { x: -x, y: -y },
    { x, y: -y },
  ].map((corner) => fromLocal(box, corner));
}

/** Whether the point lies in the box grown by `margin` on each side. */
export function covers(box: Footprint, point: Point2, margin = 0): boolean {
  const { x, y } = toLocal(box, point);
  return Math.abs(x) <= box.length / 2 + margin && Math.abs(y) <= box.width / 2 + margin;
}

/** A quick test that spares most pairs a closer look. */
export function isFarFrom(a: Footprint, b: Footprint): boolean {
  return Math.abs(a.x - b.x) + Math.abs(a.y - b.y) > a.length + b.length;
}

/** The part of a convex polygon where `inside` is not negative (Sutherland and Hodgman). */
function clip(polygon: Point2[], inside: (point: Point2) => number): Point2[] {
  const kept: Point2[] = [];
  polygon.forEach((from, i) => {
    const to = polygon[(i + 1) % polygon.length];
    const [a, b] = [inside(from), inside(to)];
    if (a >= 0) kept.push(from);
    if (a * b < 0)
      kept.push({ x: from.x + ((to.x - from.x) * a) / (a - b), y: from.y + ((to.y - from.y) * a) / (a - b) });
  });
  return kept;
}

/** Area common to both, in square metres. Worked out in `a`'s frame, so UTM coordinates lose no precision. */
export function overlapArea(a: Footprint, b: Footprint): number {
  const reach = (a.length + a.width + b.length + b.width) / 2;
  if (Math.abs(a.x - b.x) > reach || Math.abs(a.y - b.y) > reach) return 0;
  const { x, y } = toLocal(a, b);
  let shape = corners({ x, y, length: b.length, width: b.width, yaw: b.yaw - a.yaw });
  for (const side of [1, -1]) {
    shape = clip(shape, ({ x }) => a.length / 2 - side * x);
    shape = clip(shape, ({ y }) => a.width / 2 - side * y);
  }
  return shape.reduce((sum, p, i) => {
    const q = shape[(i + 1) % shape.length];
    return sum + (p.x * q.y - p.y * q.x) / 2;
  }, 0);
}

/** Bird's-eye intersection over union. */
export function iou(a: Footprint, b: Footprint): number {
  const common = overlapArea(a, b);
  return common > 0 ? common / (a.length * a.width + b.length * b.width - common) : 0;
}

/** The share of the smaller box's ground that the other covers too. */
export function sharedShare(a: Footprint, b: Footprint): number {
  return overlapArea(a, b) / Math.min(a.length * a.width, b.length * b.width);
}
