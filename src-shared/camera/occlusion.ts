/** How much of a box is hidden from a camera, by lines of sight to places spread through it. */
import { covers } from '../geometry/footprint';
import { fromLocal, toLocal } from '../geometry/planar';
import type { Vector3 } from '../geometry/pose';
import type { ScenePoints } from '../model/scene';
import type { Solid } from './projection';

const SHARES = [-1 / 3, 0, 1 / 3];
/** Metres: how far about a return its surface is taken to reach. About the gap between beams in a street. */
const RETURN_RADIUS = 0.2;
/** Metres about a box, and about the camera, within which returns are the object's or the recording vehicle's own. */
const CLEARANCE = 1;

const minus = (a: Vector3, b: Vector3): Vector3 => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
const dot = (a: Vector3, b: Vector3): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

/** The square of the distance from a point to the line from the origin to `end`. */
function missOf(point: Vector3, end: Vector3): number {
  const along = Math.min(1, Math.max(0, dot(point, end) / dot(end, end)));
  return (point[0] - along * end[0]) ** 2 + (point[1] - along * end[1]) ** 2 + (point[2] - along * end[2]) ** 2;
}

const radiusOf = ({ length, width, height }: Solid): number => Math.hypot(length, width, height) / 2;
const centreOf = ({ x, y, z }: Solid): Vector3 => [x, y, z];

/** Whether the line between two points enters the box, by the slab method. */
function crosses(box: Solid, ...ends: [Vector3, Vector3]): boolean {
  const [from, to] = ends.map(([x, y, z]) => ({ ...toLocal(box, { x, y }), z: z - box.z }));
  const half = { x: box.length / 2, y: box.width / 2, z: box.height / 2 };
  let [enter, leave] = [0, 1];
  for (const axis of ['x', 'y', 'z'] as const) {
    const [a, b] = [-half[axis], half[axis]].map((side) => (side - from[axis]) / (to[axis] - from[axis]));
    [enter, leave] = [Math.max(enter, Math.min(a, b)), Math.min(leave, Math.max(a, b))];
  }
  return enter > 0 && enter < leave;
}

/** Those that may be in the way, measured from the eye. */
function returnsBefore(box: Solid, eye: Vector3, { origin, xyz, height }: ScenePoints): Vector3[] {
  const [shift, centre, reach] = [minus(origin, eye), minus(centreOf(box), eye), radiusOf(box) + RETURN_RADIUS];
  const kept: Vector3[] = [];
  for (let i = 0; i < height.length; i++) {
    const point: Vector3 = [xyz[3 * i] + shift[0], xyz[3 * i + 1] + shift[1], xyz[3 * i + 2] + shift[2]];
    if (height[i] === 0 || missOf(point, centre) > reach ** 2 || dot(point, point) < CLEARANCE ** 2) continue;
    if (!covers(box, { x: eye[0] + point[0], y: eye[1] + point[1] }, CLEARANCE)) kept.push(point);
  }
  return kept;
}

/** From 0 to 1. The frame's `points` add what has no box: walls, hedges and trees. */
export function hiddenShare(box: Solid, eye: Vector3, others: Solid[], points?: ScenePoints): number {
  const centre = minus(centreOf(box), eye);
  const boxes = others.filter(
    (other) => missOf(minus(centreOf(other), eye), centre) < (radiusOf(box) + radiusOf(other)) ** 2,
  );
  const returns = points ? returnsBefore(box, eye, points) : [];
  const places = SHARES.flatMap((along) =>
    SHARES.flatMap((across) => {
      const { x, y } = fromLocal(box, { x: along * box.length, y: across * box.width });
      return SHARES.map((up): Vector3 => [x, y, box.z + up * box.height]);
    }),
  );
  const hidden = places.filter((place) => {
    const sight = minus(place, eye);
    return (
      boxes.some((other) => crosses(other, eye, place)) ||
      returns.some((point) => missOf(point, sight) < RETURN_RADIUS ** 2)
    );
  });
  return hidden.length / places.length;
}
