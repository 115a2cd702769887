import { covers } from '../../src-shared/geometry/footprint';
import { fromLocal } from '../../src-shared/geometry/planar';
import type { Box, Track } from '../../src-shared/model/labels';
import { mean, sum } from '../../src-shared/statistics';
import { nearestInTime } from '../../src-shared/timeline';
import { M_D, M_S, MASS_COUNT } from '../../src-worker/method/dynamics/grid-filter';
import { dynamicGridOf } from '../../src-worker/method/dynamics/stage';
import { mayMove } from '../../src-worker/method/fusion/fusion';
import { fusedFrameOf } from '../../src-worker/method/fusion/stage';
import type { Run } from '../../src-worker/method/stage';
import { CellTable } from '../../src-worker/numeric/cell-table';

/** The chance that a positive outranks a negative, ties counting half: the area under the ROC curve. */
function areaUnderRoc(items: { rank: number; positive: boolean }[]): number {
  const ranks = [...Map.groupBy(items, ({ rank }) => rank)].sort(([a], [b]) => a - b);
  let [negatives, wins] = [0, 0];
  for (const [, tied] of ranks) {
    const positives = tied.filter(({ positive }) => positive).length;
    wins += positives * (negatives + (tied.length - positives) / 2);
    negatives += tied.length - positives;
  }
  return wins / (negatives * (items.length - negatives));
}

/** Each occupied cell of a frame with its estimate, and the moving reference box that it lies in. */
async function cellsOf(plan: Run, frame: number, reference: Track[]) {
  const { time, gridPose } = plan.frames[frame];
  const [fused, grid] = [await fusedFrameOf(plan, frame), await dynamicGridOf(plan, frame)];
  const estimated = CellTable.of(grid);
  const movers = reference
    .filter(({ motion }) => motion === 'dynamic')
    .map(({ boxes }) => boxes[nearestInTime(boxes, time)])
    .filter((box) => Math.abs(box.time - time) < 0.02);
  const { cellSize } = plan.settings;
  return Array.from({ length: fused.cells.size }, (_, cell) => {
    const [column, row] = [fused.cells.column[cell], fused.cells.row[cell]];
    const place = fromLocal(gridPose, { x: (column + 0.5) * cellSize, y: (row + 0.5) * cellSize });
    const k = estimated.find(column, row);
    const massOf = (index: number) => grid.masses[MASS_COUNT * k + index] / 255;
    const box: Box | undefined = movers.find((mover) => covers(mover, place, 0.4));
    return mayMove(fused.set[cell])
      ? { box, still: massOf(M_S), dynamic: massOf(M_D), vx: grid.vx[k], vy: grid.vy[k] }
      : { box, still: 1, dynamic: 0, vx: NaN, vy: NaN };
  });
}

/** Ye et al., equation 14 and figure 7: occupied cells ranked by their static mass. Standing objects' cells count as neither. */
export async function cellRoc(plan: Run, reference: Track[]): Promise<number> {
  const items = [];
  for (let frame = 0; frame < plan.frames.length; frame += 3) {
    for (const { box, still } of await cellsOf(plan, frame, reference)) {
      if (!box || Math.hypot(box.vx, box.vy) > 0.5) items.push({ rank: -still, positive: box !== undefined });
    }
  }
  return areaUnderRoc(items);
}

/** Ye et al., figure 10: the speed of the one moving object's cells, against its true speed. */
export async function speedErrors(plan: Run, reference: Track[]): Promise<{ rmse: number; lag: number }> {
  const speeds = [];
  for (let frame = 0; frame < plan.frames.length; frame++) {
    const cells = (await cellsOf(plan, frame, reference)).filter(({ box, vx }) => box && !Number.isNaN(vx));
    const weighted = (key: 'vx' | 'vy') =>
      sum(cells.map((cell) => cell.dynamic * cell[key])) / sum(cells.map(({ dynamic }) => dynamic));
    const box = cells[0]?.box;
    if (box)
      speeds.push({
        time: box.time,
        truth: Math.hypot(box.vx, box.vy),
        found: Math.hypot(weighted('vx'), weighted('vy')),
      });
  }
  // The first and last second are left out, as one of the filters has not settled there.
  const settled = speeds.slice(10, -10).map(({ truth, found }, i) => {
    const [before, after] = [speeds[i + 9], speeds[i + 11]];
    return { error: found - truth, acceleration: (after.truth - before.truth) / (after.time - before.time) };
  });
  // A lag of τ makes an error of −τ times the acceleration; τ is fitted by least squares.
  const lag =
    -sum(settled.map(({ error, acceleration }) => error * acceleration)) /
    sum(settled.map(({ acceleration }) => acceleration ** 2));
  return { rmse: Math.sqrt(mean(settled.map(({ error }) => error ** 2))), lag };
}
