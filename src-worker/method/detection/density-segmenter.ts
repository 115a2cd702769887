import { dbscan } from '../../numeric/dbscan';
import type { Labelling } from '../../numeric/labelling';
import type { FusedFrame } from '../fusion/fused-frame';
import type { DynamicCells } from './classification';

/** Cells are neighbours within this many metres, and more with distance, as a sensor's returns spread. */
const RADIUS = 0.55;
const RADIUS_PER_METRE = 0.012;
const MAX_RADIUS = 1.8;
/** Cells nearer than this, in metres, are one object whatever else is known. */
const TOUCHING = 0.45;
/** Metres per second by which the velocities of one object's cells may differ. */
const VELOCITY_SPREAD = 6;
const FREE_BETWEEN = 0.5;

/** A core cell has this many neighbours, itself included. */
const MIN_CELLS = 2;

/** DBSCAN on position, velocity and the free space between cells. */
export function clusterByDensity({ x, y, vx, vy }: DynamicCells, frame: FusedFrame): Labelling {
  const radius = x.map((_, i) => {
    let nearest = Infinity;
    for (const { sensor } of frame.scans) nearest = Math.min(nearest, (x[i] - sensor.x) ** 2 + (y[i] - sensor.y) ** 2);
    return Math.max(
      1.5 * frame.settings.cellSize,
      Math.min(MAX_RADIUS, RADIUS + RADIUS_PER_METRE * Math.sqrt(nearest)),
    );
  });
  const linked = (a: number, b: number): boolean => {
    if ((x[a] - x[b]) ** 2 + (y[a] - y[b]) ** 2 < TOUCHING ** 2) return true;
    if ((vx[a] - vx[b]) ** 2 + (vy[a] - vy[b]) ** 2 > VELOCITY_SPREAD ** 2) return false;
    return frame.freeAt((x[a] + x[b]) / 2, (y[a] + y[b]) / 2) < FREE_BETWEEN;
  };
  return dbscan({ x, y, radius, minPoints: MIN_CELLS, linked });
}
