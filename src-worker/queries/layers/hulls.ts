import concaveman from 'concaveman';
import type { Point2 } from '../../../src-shared/geometry/planar';
import { areaOf } from '../../../src-shared/grid/free-space';
import type { Hull } from '../../../src-shared/model/scene';
import { heightsOf } from '../../method/detection/members';
import { clusteredFrameOf } from '../../method/detection/stage';
import type { Run } from '../../method/stage';
import { CellTable } from '../../numeric/cell-table';
import { membersOf } from '../../numeric/grouping';

/** Edges shorter than this, in metres, are not bent inwards: gaps between a sensor's returns are as long. */
const SHORTEST_BENT = 0.8;
const CONCAVITY = 1.5;

/** The concave hull of the cells that hold the points: anticlockwise, and without a repeated corner. */
export function hullOfCells(points: Point2[], cellSize: number): Point2[] {
  const corners = new CellTable(4 * points.length);
  for (const { x, y } of points) {
    for (let k = 0; k < 4; k++) corners.add(Math.floor(x / cellSize) + (k & 1), Math.floor(y / cellSize) + (k >> 1));
  }
  const lattice = Array.from({ length: corners.size }, (_, k) => [corners.column[k], corners.row[k]]);
  const ring = concaveman(lattice, CONCAVITY, SHORTEST_BENT / cellSize)
    .slice(1)
    .map(([column, row]) => ({ x: column * cellSize, y: row * cellSize }));
  return areaOf(ring) > 0 ? ring : ring.reverse();
}

function centroidOf(ring: Point2[]): Point2 {
  const moment = (axis: keyof Point2): number =>
    ring.reduce((total, a, i) => {
      const b = ring[(i + 1) % ring.length];
      return total + (a[axis] + b[axis]) * (a.x * b.y - a.y * b.x);
    }, 0);
  return { x: moment('x') / (6 * areaOf(ring)), y: moment('y') / (6 * areaOf(ring)) };
}

/** The hull of each of a frame's clusters (Wirges, section 5.2). */
export async function hullsOf(run: Run, frame: number): Promise<Hull[]> {
  const { points, clusters } = await clusteredFrameOf(run, frame);
  return clusters.map(({ label }) => {
    const members = membersOf(points.clusters, label);
    const places = Array.from(members, (i) => ({ x: points.x[i], y: points.y[i] }));
    const outline = hullOfCells(places, run.settings.cellSize);
    const { bottom, top } = heightsOf(points, members);
    return { ...centroidOf(outline), outline, bottom, top };
  });
}
