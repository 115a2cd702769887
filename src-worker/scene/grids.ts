import { covers } from '../../src-shared/geometry/footprint';
import type { BackgroundGrid, ObservationGrid } from '../../src-shared/grid/layers';
import type { GridWindow } from '../../src-shared/grid/window';
import type { Box } from '../../src-shared/model/labels';
import { nearestInTime } from '../../src-shared/timeline';
import { blockOf, blocksOfRun } from '../background/blocks';
import { BLOCK } from '../background/map-constants';
import { ObservationRaster } from '../observation/raster';
import { placedScanOf, scansOf } from '../observation/scans';
import type { Plan } from '../plan';
import { boxToGrid } from '../world';

/** In a coarse window, an element takes the runs of its most occupied cell, so that thin walls stay in view. */
export async function backgroundOf(plan: Plan, window: GridWindow): Promise<BackgroundGrid> {
  const { column, row, columns, rows, step } = window;
  const size = columns * rows;
  const grid = {
    window,
    freeRun: new Uint16Array(size),
    immovableRun: new Uint16Array(size),
    staticRun: new Uint16Array(size),
  };
  const rank = new Int32Array(size);
  for (const index of blocksOfRun(plan)) {
    const [left, bottom] = [index.column * BLOCK, index.row * BLOCK];
    const [firstColumn, endColumn] = [Math.max(left, column), Math.min(left + BLOCK, column + columns * step)];
    const [firstRow, endRow] = [Math.max(bottom, row), Math.min(bottom + BLOCK, row + rows * step)];
    const cells =
      firstColumn < endColumn && firstRow < endRow ? (await blockOf(plan, index)).content?.cells : undefined;
    if (!cells) continue;
    for (let v = firstRow; v < endRow; v++) {
      for (let u = firstColumn; u < endColumn; u++) {
        const from = (v - bottom) * BLOCK + u - left;
        const to = (((v - row) / step) | 0) * columns + (((u - column) / step) | 0);
        const occupied = cells.immovableRun[from] + cells.staticRun[from];
        const weight = occupied > cells.freeRun[from] + 2 ? 0x10000 + occupied : cells.freeRun[from] + occupied;
        if (weight <= rank[to]) continue;
        rank[to] = weight;
        grid.freeRun[to] = cells.freeRun[from];
        grid.immovableRun[to] = cells.immovableRun[from];
        grid.staticRun[to] = cells.staticRun[from];
      }
    }
  }
  return grid;
}

export async function observationOf(
  plan: Plan,
  frame: number,
  window: GridWindow,
  agent?: number,
): Promise<ObservationGrid> {
  const raster = new ObservationRaster(window, plan.settings);
  for (const scan of await scansOf(plan, frame, (other) => agent === undefined || other === agent)) raster.add(scan);
  return raster.toGrid();
}

/** An agent sees nothing at a time that is further than this, in seconds, from all its scans. */
const SCAN_REACH = 0.15;

export async function visibilityOf(plan: Plan, agent: number, boxes: Box[]): Promise<boolean[]> {
  const { scans } = plan.agents[agent];
  const visible = boxes.map(() => false);
  for (const k of [...boxes.keys()].sort((a, b) => boxes[a].time - boxes[b].time)) {
    const scan = await placedScanOf(plan, agent, nearestInTime(scans, boxes[k].time));
    const late = scan.time - boxes[k].time;
    if (Math.abs(late) > SCAN_REACH) continue;
    const box = boxToGrid(plan.frames[nearestInTime(plan.frames, boxes[k].time)].gridPose, boxes[k]);
    const moved = { ...box, x: box.x + late * (box.vx || 0), y: box.y + late * (box.vy || 0) };
    const reach = box.length + box.width;
    for (let i = 0; i < scan.polar.returns.bandCount && !visible[k]; i++) {
      if (Math.abs(scan.xOf(i) - moved.x) > reach) continue;
      visible[k] = covers(moved, { x: scan.xOf(i), y: scan.yOf(i) }, plan.settings.cellSize / 2);
    }
  }
  return visible;
}
