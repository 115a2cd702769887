import { covers } from '../../src-shared/geometry/footprint';
import type { BackgroundGrid, ObservationGrid } from '../../src-shared/grid/layers';
import type { GridWindow } from '../../src-shared/grid/window';
import type { Box } from '../../src-shared/model/labels';
import { nearestInTime } from '../../src-shared/timeline';
import { ownerOf } from '../method/lidars';
import { eachBlock } from '../method/map/blocks';
import { BLOCK } from '../method/map/parameters';
import { MAP_BLOCKS } from '../method/map/stage';
import { ObservationRaster } from '../method/observation/raster';
import { placedScanOf, scansOf } from '../method/observation/stage';
import type { Run } from '../method/stage';
import { boxToGrid } from '../method/world';

/** In a coarse window, an element takes the runs of its most occupied cell, so that thin walls stay in view. */
export async function backgroundOf(run: Run, window: GridWindow): Promise<BackgroundGrid> {
  const { column, row, columns, rows, step } = window;
  const size = columns * rows;
  const grid = {
    window,
    freeRun: new Uint16Array(size),
    immovableRun: new Uint16Array(size),
    staticRun: new Uint16Array(size),
  };
  const rank = new Int32Array(size);
  for (const index of eachBlock(run)) {
    const [left, bottom] = [index.column * BLOCK, index.row * BLOCK];
    const [firstColumn, endColumn] = [Math.max(left, column), Math.min(left + BLOCK, column + columns * step)];
    const [firstRow, endRow] = [Math.max(bottom, row), Math.min(bottom + BLOCK, row + rows * step)];
    const cells =
      firstColumn < endColumn && firstRow < endRow ? (await run.resultOf(MAP_BLOCKS, index))?.cells : undefined;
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
  run: Run,
  frame: number,
  window: GridWindow,
  agent?: number,
): Promise<ObservationGrid> {
  const raster = new ObservationRaster(window, run.settings);
  for (const scan of await scansOf(run, frame, (other) => agent === undefined || ownerOf(run.agents, other) === agent))
    raster.add(scan);
  return raster.toGrid();
}

/** An agent sees nothing at a time that is further than this, in seconds, from all its scans. */
const SCAN_REACH = 0.15;

/** Whether any of the agent's LiDARs has a return in each box. */
export async function visibilityOf(run: Run, agent: number, boxes: Box[]): Promise<boolean[]> {
  const visible = boxes.map(() => false);
  for (const lidar of run.agents.keys())
    if (ownerOf(run.agents, lidar) === agent) await markVisible(run, lidar, boxes, visible);
  return visible;
}

async function markVisible(run: Run, agent: number, boxes: Box[], visible: boolean[]): Promise<void> {
  const { scans } = run.agents[agent];
  for (const k of [...boxes.keys()].sort((a, b) => boxes[a].time - boxes[b].time)) {
    const scan = await placedScanOf(run, agent, nearestInTime(scans, boxes[k].time));
    const late = scan.time - boxes[k].time;
    if (Math.abs(late) > SCAN_REACH) continue;
    const box = boxToGrid(run.frames[nearestInTime(run.frames, boxes[k].time)].gridPose, boxes[k]);
    const moved = { ...box, x: box.x + late * (box.vx || 0), y: box.y + late * (box.vy || 0) };
    const reach = box.length + box.width;
    for (let i = 0; i < scan.polar.returns.bandCount && !visible[k]; i++) {
      if (Math.abs(scan.xOf(i) - moved.x) > reach) continue;
      visible[k] = covers(moved, { x: scan.xOf(i), y: scan.yOf(i) }, run.settings.cellSize / 2);
    }
  }
}
