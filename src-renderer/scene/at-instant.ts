import type { Box } from '../../src-shared/model/labels';
import type { ScenePoints } from '../../src-shared/model/scene';

/** Metres around a box within which points move with it, so that a box that sits badly still shows as such. */
const MARGIN = 0.5;
/** Metres: the side of the squares by which boxes are looked up. */
const SQUARE = 4;
/** Seconds by which a point is earlier or later than its frame, at most. */
const MAX_DELAY = 0.3;

/** Squares that share a key only cost a few more tests. */
const keyOf = (column: number, row: number): number => ((column & 127) << 7) | (row & 127);
const squareOf = (metres: number): number => Math.floor(metres / SQUARE);

/** For each point, the index of the box that it lay within `margin` of when it was measured. -1 for none, and for the ground. */
export function holdersOf({ origin, xyz, height, delay }: ScenePoints, boxes: Box[], margin: number): Int32Array {
  const squares = new Array<number[] | undefined>(128 * 128);
  const near = boxes.map((box, index) => {
    const [x, y, z] = [box.x - origin[0], box.y - origin[1], box.z - origin[2]];
    const reach = Math.hypot(box.length, box.width) / 2 + 2 * margin + MAX_DELAY * Math.hypot(box.vx, box.vy);
    const span = Math.min(128, Math.ceil((2 * reach) / SQUARE) + 1);
    for (let column = 0; column < span; column++)
      for (let row = 0; row < span; row++)
        (squares[keyOf(squareOf(x - reach) + column, squareOf(y - reach) + row)] ??= []).push(index);
    return { box, x, y, z, cos: Math.cos(box.yaw), sin: Math.sin(box.yaw) };
  });
  const holders = new Int32Array(height.length).fill(-1);
  for (let i = 0; i < height.length; i++) {
    const candidates = height[i] > 0 && squares[keyOf(squareOf(xyz[3 * i]), squareOf(xyz[3 * i + 1]))];
    if (!candidates) continue;
    for (const index of candidates) {
      const { box, x, y, z, cos, sin } = near[index];
      const east = xyz[3 * i] - (box.vx * delay[i]) / 1000 - x;
      const north = xyz[3 * i + 1] - (box.vy * delay[i]) / 1000 - y;
      if (Math.abs(cos * east + sin * north) > box.length / 2 + margin) continue;
      if (Math.abs(cos * north - sin * east) > box.width / 2 + margin) continue;
      if (Math.abs(xyz[3 * i + 2] - z) > box.height / 2 + margin) continue;
      holders[i] = index;
      break;
    }
  }
  return holders;
}

/**
 * A frame's points as they lay at its instant. Agents scan at other times and a sweep takes a while, so those of a
 * moving object are carried by its box's velocity, as in the track's views.
 */
export function atInstant(points: ScenePoints, boxes: Box[]): ScenePoints {
  const moving = boxes.filter(({ vx, vy }) => vx || vy);
  if (moving.length === 0) return points;
  const holders = holdersOf(points, moving, MARGIN);
  const xyz = points.xyz.slice();
  for (let i = 0; i < holders.length; i++) {
    if (holders[i] < 0) continue;
    xyz[3 * i] -= (moving[holders[i]].vx * points.delay[i]) / 1000;
    xyz[3 * i + 1] -= (moving[holders[i]].vy * points.delay[i]) / 1000;
  }
  return { ...points, xyz };
}
