import { covers } from '../../src-shared/geometry/footprint';
import type { Box } from '../../src-shared/model/labels';
import type { ScenePoints } from '../../src-shared/model/scene';

/** Metres around a box within which points move with it, so that a box that sits badly still shows as such. */
const MARGIN = 0.5;

/**
 * A frame's points as they lay at its instant. Agents scan at other times and a sweep takes a while, so those of a
 * moving object are carried by its box's velocity, as in the track's views.
 */
export function atInstant(points: ScenePoints, boxes: Box[]): ScenePoints {
  const { origin, xyz, height, delay } = points;
  const moving = boxes
    .filter(({ vx, vy }) => vx || vy)
    .map((box) => ({ ...box, x: box.x - origin[0], y: box.y - origin[1] }));
  if (moving.length === 0) return points;
  const moved = xyz.slice();
  for (let i = 0; i < height.length; i++) {
    if (height[i] === 0) continue;
    for (const box of moving) {
      const x = xyz[3 * i] - (box.vx * delay[i]) / 1000;
      const y = xyz[3 * i + 1] - (box.vy * delay[i]) / 1000;
      const reach = box.length + box.width + MARGIN;
      if (Math.abs(x - box.x) > reach || Math.abs(y - box.y) > reach || !covers(box, { x, y }, MARGIN)) continue;
      moved[3 * i] = x;
      moved[3 * i + 1] = y;
      break;
    }
  }
  return { ...points, xyz: moved };
}
