import { covers } from '../../src-shared/geometry/footprint';
import type { DynamicGrid } from '../../src-shared/grid/layers';
import type { Track } from '../../src-shared/model/labels';
import type { RunIndex } from '../../src-shared/model/run';
import { mean } from '../../src-shared/statistics';
import { nearestInTime } from '../../src-shared/timeline';
import { M_D, MASS_COUNT } from '../../src-worker/method/dynamics/grid-filter';
import { boxToGrid } from '../../src-worker/method/world';

/** Cells with velocities; of a dynamic grid, only those count whose dynamic mass is at least a half. */
export type VelocityCells = Omit<DynamicGrid, 'masses'> & Partial<DynamicGrid>;

/**
 * How far the mean velocity of the cells in each reference box that moves at 1 m/s or more is from the box's own, in
 * metres per second. `found` is the share of those boxes that hold such a cell.
 */
export async function cellVelocityErrors(
  { frames, settings: { cellSize } }: Pick<RunIndex, 'frames' | 'settings'>,
  reference: Track[],
  gridOf: (frame: number) => Promise<VelocityCells>,
): Promise<{ errors: number[]; found: number }> {
  const boxes = reference
    .flatMap((track) => track.boxes)
    .filter((box) => !box.ignore && Math.hypot(box.vx, box.vy) >= 1);
  const errors: number[] = [];
  for (const [frame, { gridPose }] of frames.entries()) {
    const { column, row, vx, vy, masses } = await gridOf(frame);
    const cells = [...column.keys()].filter(
      (i) => !Number.isNaN(vx[i]) && (masses?.[MASS_COUNT * i + M_D] ?? 255) > 127,
    );
    for (const inWorld of boxes.filter(({ time }) => nearestInTime(frames, time) === frame)) {
      const box = boxToGrid(gridPose, inWorld);
      const own = cells.filter((i) =>
        covers(box, { x: (column[i] + 0.5) * cellSize, y: (row[i] + 0.5) * cellSize }, 0.2),
      );
      if (own.length > 0)
        errors.push(Math.hypot(mean(own.map((i) => vx[i])) - box.vx, mean(own.map((i) => vy[i])) - box.vy));
    }
  }
  return { errors, found: errors.length / boxes.length };
}
