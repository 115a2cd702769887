import type { Cloud } from '../../../src-shared/model/recording';
import { Workspace } from '../../numeric/workspace';
import type { GroundSamples } from './spline-fit';

/** A patch whose returns spread further than this in height, in metres, holds something upright. */
const FLAT = 0.3;

/** The foot of something upright may be hidden, so it says little more than that the ground is no higher. */
const UPRIGHT_TRUST = 0.05;

/** The lowest point of each square patch: it evens out the density, and leaves out most of what stands on the ground. */
export interface Patches extends GroundSamples {
  /** Of the patch's heights, in metres. */
  spread: Float32Array;
}

const [PATCH_AT, LOWEST] = [new Workspace(Int32Array), new Workspace(Int32Array)];
const [BOTTOM, TOP] = [new Workspace(Float32Array), new Workspace(Float32Array)];

/** The points must lie within `range` of the origin. `side` is a patch's, in metres. */
export function patchesOf(
  { count, xyz, trust }: Pick<Cloud, 'count' | 'xyz'> & Partial<GroundSamples>,
  side: number,
  range: number,
): Patches {
  const perMetre = 1 / side;
  const half = Math.ceil(range / side) + 1;
  const patchAt = PATCH_AT.take(4 * half * half).fill(0);
  const room = Math.min(count, patchAt.length);
  const [lowest, bottom, top] = [LOWEST.take(room), BOTTOM.take(room), TOP.take(room)];
  let size = 0;
  for (let i = 0; i < count; i++) {
    const index = ((xyz[3 * i + 1] * perMetre + half) | 0) * 2 * half + ((xyz[3 * i] * perMetre + half) | 0);
    const z = xyz[3 * i + 2];
    const n = patchAt[index] - 1;
    if (n < 0) {
      lowest[size] = i;
      top[size] = bottom[size] = z;
      patchAt[index] = ++size;
    } else if (z < bottom[n]) {
      lowest[n] = i;
      bottom[n] = z;
    } else if (z > top[n]) top[n] = z;
  }
  const patches = {
    count: size,
    xyz: new Float32Array(3 * size),
    trust: new Float32Array(size),
    spread: new Float32Array(size),
  };
  for (let n = 0; n < size; n++) {
    const i = lowest[n];
    for (let axis = 0; axis < 3; axis++) patches.xyz[3 * n + axis] = xyz[3 * i + axis];
    patches.spread[n] = top[n] - bottom[n];
    patches.trust[n] = trust?.[i] ?? (patches.spread[n] < FLAT ? 1 : UPRIGHT_TRUST);
  }
  return patches;
}
