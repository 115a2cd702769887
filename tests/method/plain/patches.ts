import type { Cloud } from '../../../src-shared/model/recording';
import { FLAT, UPRIGHT_TRUST } from '../../../src-worker/method/ground/parameters';
import type { Patches } from '../../../src-worker/method/ground/patches';
import type { GroundSamples } from '../../../src-worker/method/ground/spline-fit';

/** The points must lie within `range` of the origin. `side` is a patch's, in metres. */
export function patchesOf(
  { count, xyz, trust }: Pick<Cloud, 'count' | 'xyz'> & Partial<GroundSamples>,
  side: number,
  range: number,
): Patches {
  const perMetre = 1 / side;
  const half = Math.ceil(range / side) + 1;
  const patchAt = new Int32Array(4 * half * half);
  const room = Math.min(count, patchAt.length);
  const [lowest, bottom, top] = [new Int32Array(room), new Float32Array(room), new Float32Array(room)];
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
