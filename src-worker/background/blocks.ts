import type { Point2 } from '../../src-shared/geometry/planar';
import type { GridWindow } from '../../src-shared/grid/window';
import { cached } from '../cache/artifact';
import { CellTable } from '../numeric/cell-table';
import { TILE } from '../observation/polar-constants';
import { ObservationRaster } from '../observation/raster';
import { scansOf } from '../observation/scans';
import { artifactPath, type Plan } from '../plan';
import { DwellCounter, squareOf, type Dwells } from './dwells';
import { RunCounter, wordsOf, type BackgroundCells } from './runs';

/** The map is made and stored in square blocks of 2^BLOCK_BITS cells a side, and only where a sensor came near. */
export const BLOCK_BITS = 9;
export const BLOCK = 1 << BLOCK_BITS;

/** Counted in blocks. */
export interface BlockIndex {
  column: number;
  row: number;
}

export interface BlockContent {
  cells: BackgroundCells;
  dwells: Dwells;
  extent: GridWindow;
}

export interface Block {
  /** Left out where nothing was observed. */
  content?: BlockContent;
}

function isInRange({ settings }: Plan, { column, row }: BlockIndex, sensor: Point2): boolean {
  const side = BLOCK * settings.cellSize;
  const away = (index: number, at: number): number => Math.max(0, Math.abs((index + 0.5) * side - at) - side / 2);
  return away(column, sensor.x) ** 2 + away(row, sensor.y) ** 2 < settings.range ** 2;
}

/** The blocks within range of any of the sensors. */
export function blocksInRange(plan: Plan, sensors: Point2[]): BlockIndex[] {
  const { cellSize, range } = plan.settings;
  const indexOf = (metres: number): number => Math.floor(metres / cellSize) >> BLOCK_BITS;
  const met = new CellTable(16);
  const blocks: BlockIndex[] = [];
  for (const sensor of sensors) {
    for (let row = indexOf(sensor.y - range); row <= indexOf(sensor.y + range); row++) {
      for (let column = indexOf(sensor.x - range); column <= indexOf(sensor.x + range); column++) {
        if (met.find(column, row) < 0 && isInRange(plan, { column, row }, sensor))
          blocks[met.add(column, row)] = { column, row };
      }
    }
  }
  return blocks;
}

/** The blocks in the order in which a sensor first reached them, so that successive ones share their scans. */
export function blocksOfRun(plan: Plan): BlockIndex[] {
  const sensors = plan.frames.flatMap(({ scans }) => scans.map(({ agent, scan }) => plan.placements[agent][scan]));
  return blocksInRange(plan, sensors);
}

export function blockOf(plan: Plan, index: BlockIndex): Promise<Block> {
  const file = artifactPath(plan, 'background', `${index.column}_${index.row}`);
  return cached(file, () => accumulate(plan, index), { deflate: true });
}

/** Collaborative grid mapping, section 4.1.3. One observation is a frame's scans, fused. */
async function accumulate(plan: Plan, index: BlockIndex): Promise<Block> {
  const window = { column: index.column * BLOCK, row: index.row * BLOCK, columns: BLOCK, rows: BLOCK, step: 1 };
  const raster = new ObservationRaster(window, plan.settings, { withFreeMass: false });
  const counter = new RunCounter(BLOCK * BLOCK);
  const elapsed = (frame: number): number => plan.frames[frame].time - plan.frames[0].time;
  const dwells = new DwellCounter((BLOCK * BLOCK) / 4, elapsed(plan.frames.length - 1));
  for (let frame = 0; frame < plan.frames.length; frame++) {
    for (const scan of await scansOf(plan, frame, (_, sensor) => isInRange(plan, index, sensor))) raster.add(scan);
    count(raster, counter, elapsed(frame));
    for (const cell of raster.occupied) dwells.observe(squareOf(cell, BLOCK_BITS), elapsed(frame));
    raster.clear();
  }
  const cells = counter.finish();
  const extent = observedExtent(cells, window);
  return extent ? { content: { cells, dwells: dwells.finish(), extent } } : {};
}

function count(raster: ObservationRaster, counter: RunCounter, time: number): void {
  const { touched, tileColumns, clearLayers, reflections, movable } = raster;
  for (const cell of raster.occupied) {
    counter.observeOccupied(cell, 2 * movable[cell] > reflections[cell], time);
    clearLayers[cell] = 0;
  }
  const layers = wordsOf(clearLayers);
  for (let tile = 0; tile < touched.length; tile++) {
    if (touched[tile] === 0) continue;
    const corner = ((tile / tileColumns) | 0) * TILE * BLOCK + (tile % tileColumns) * TILE;
    for (let start = corner; start < corner + TILE * BLOCK; start += BLOCK)
      counter.observeFree(layers, start >> 2, (start + TILE) >> 2);
  }
}

function observedExtent({ freeCount, occupiedCount }: BackgroundCells, window: GridWindow): GridWindow | undefined {
  let [left, right, bottom, top] = [BLOCK, -1, BLOCK, -1];
  for (let cell = 0; cell < BLOCK * BLOCK; cell++) {
    if (freeCount[cell] + occupiedCount[cell] === 0) continue;
    left = Math.min(left, cell & (BLOCK - 1));
    right = Math.max(right, cell & (BLOCK - 1));
    bottom = Math.min(bottom, cell >> BLOCK_BITS);
    top = cell >> BLOCK_BITS;
  }
  if (right < 0) return undefined;
  return {
    column: window.column + left,
    row: window.row + bottom,
    columns: right - left + 1,
    rows: top - bottom + 1,
    step: 1,
  };
}

/** The least window that holds them all. */
export function unionOf(windows: GridWindow[]): GridWindow {
  if (windows.length === 0) return { column: 0, row: 0, columns: 1, rows: 1, step: 1 };
  const column = Math.min(...windows.map((window) => window.column));
  const row = Math.min(...windows.map((window) => window.row));
  const columns = Math.max(...windows.map((window) => window.column + window.columns)) - column;
  const rows = Math.max(...windows.map((window) => window.row + window.rows)) - row;
  return { column, row, columns, rows, step: 1 };
}
