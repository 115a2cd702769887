import type { FusedFrame } from '../fusion/fused-frame';
import {
  FREE_BETWEEN,
  MAX_RADIUS,
  MIN_CELLS,
  RADIUS,
  RADIUS_PER_METRE,
  TOUCHING,
  VELOCITY_SPREAD,
} from './cluster-constants';
import { dbscan, type Labelling } from './dbscan';
import type { DynamicCells } from './segmenters';

/** DBSCAN on position, velocity and the free space between cells. Kernel: clusterByDensity. */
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
