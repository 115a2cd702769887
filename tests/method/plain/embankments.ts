import { MAX_RISE, MAX_SLOPE, MIN_INSIDE, OFF_SURFACE, UNDERFOOT } from '../../../src-worker/method/ground/parameters';
import type { Patches } from '../../../src-worker/method/ground/patches';
import { CellTable } from '../../../src-worker/numeric/cell-table';
import { connectedComponents } from '../../../src-worker/numeric/connected-components';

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
