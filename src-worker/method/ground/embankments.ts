import { CellTable } from '../../numeric/cell-table';
import { connectedComponents } from '../../numeric/connected-components';
import type { Patches } from './patches';

/** Metres above a surface from which a patch is not on it. */
export const OFF_SURFACE = 0.2;

/** Metres by which the ground can rise within a patch: a slope of 1 in 1.75, along the diagonal. */
const MAX_RISE = 0.8;
const MAX_SLOPE = 0.6;

/** Square metres of smooth inside that no vehicle's roof or bonnet has. */
const MIN_INSIDE = 14;

/** Metres from the sensor within which a wide, smooth surface is the one that it stands on. */
const UNDERFOOT = 6;

/**
 * The patches of 1 m that are ground although they lie above the surface, by `heights`: wide, smooth sheets that rise
 * from it without a step, or that the sensor stands on. A robust fit takes them for obstacles.
 */
export function embankmentsOf({ count, xyz, spread }: Patches, heights: Float32Array): number[] {
  const all = new CellTable(count);
  const patchOf = new Int32Array(count);
  for (let n = 0; n < count; n++) patchOf[all.add(Math.floor(xyz[3 * n]), Math.floor(xyz[3 * n + 1]))] = n;
  const raised = new CellTable();
  const members: { patch: number; isInside: boolean; isGrounded: boolean }[] = [];
  for (let cell = 0; cell < all.size; cell++) {
    const n = patchOf[cell];
    if (heights[n] < OFF_SURFACE || spread[n] > MAX_RISE) continue;
    let smooth = 0;
    let isEdge = false;
    let isGrounded = xyz[3 * n] ** 2 + xyz[3 * n + 1] ** 2 < UNDERFOOT ** 2;
    for (let k = 0; k < 9 && !isEdge; k++) {
      const neighbour = all.find(all.column[cell] + (k % 3) - 1, all.row[cell] + ((k / 3) | 0) - 1);
      if (neighbour < 0) continue;
      const m = patchOf[neighbour];
      const run = Math.sqrt((xyz[3 * n] - xyz[3 * m]) ** 2 + (xyz[3 * n + 1] - xyz[3 * m + 1]) ** 2);
      isEdge = xyz[3 * n + 2] - xyz[3 * m + 2] > MAX_SLOPE * run + 0.1;
      if (spread[m] <= MAX_RISE) smooth++;
      if (heights[m] < OFF_SURFACE) isGrounded = true;
    }
    if (isEdge) continue;
    raised.add(all.column[cell], all.row[cell]);
    members.push({ patch: n, isInside: smooth >= 8, isGrounded });
  }
  const { labels, count: sheets } = connectedComponents(raised);
  const [inside, grounded] = [new Int32Array(sheets), new Uint8Array(sheets)];
  members.forEach(({ isInside, isGrounded }, k) => {
    inside[labels[k]] += Number(isInside);
    grounded[labels[k]] |= Number(isGrounded);
  });
  return members.filter((_, k) => inside[labels[k]] >= MIN_INSIDE && grounded[labels[k]]).map(({ patch }) => patch);
}
