import type { ScenePoints } from '../../src-shared/model/scene';
import type { HeldPoints } from '../scene/held-points';
import { brightened, dimmed, pointColours, type PointLook } from '../scene/point-colours';

/** Points as the 3D view draws them. Any first part of them is a fair picture of all, to draw when time is short. */
export interface Cloud {
  xyz: Float32Array;
  colours: Uint32Array;
  /** How many of them, at the start, stand out. */
  featured: number;
}

/** A prime above any count of points: steps of it visit each once, and scatter a scan's rings. */
const SCATTER = 2_654_435_761;

/**
 * Those in the boxes of the `featured` tracks are bright and come first. With `dimRest` the others step back, as they do
 * where the points are one object's.
 */
export function cloudOf(
  points: ScenePoints | HeldPoints,
  look: PointLook,
  { featured = [], dimRest = false }: { featured?: string[]; dimRest?: boolean } = {},
): Cloud {
  const given = pointColours(points, look, true);
  const held = 'holders' in points ? points : undefined;
  const stands = held?.tracks.map(({ id }) => featured.includes(id)) ?? [];
  const [xyz, colours] = [new Float32Array(points.xyz.length), new Uint32Array(given.length)];
  const stride = SCATTER % given.length;
  let count = 0;
  const take = (wanted: boolean, tint: (colour: number) => number): number => {
    for (let k = 0, i = 0; k < given.length; k++, i = (i + stride) % given.length) {
      if (given[i] === 0 || (held !== undefined && held.holders[i] >= 0 && stands[held.holders[i]]) !== wanted)
        continue;
      for (let axis = 0; axis < 3; axis++) xyz[3 * count + axis] = points.xyz[3 * i + axis];
      colours[count++] = tint(given[i]);
    }
    return count;
  };
  const first = stands.includes(true) ? take(true, brightened) : 0;
  take(false, dimRest ? dimmed : (colour) => colour);
  return { xyz: xyz.subarray(0, 3 * count), colours: colours.subarray(0, count), featured: first };
}
