import type { Point2 } from '../../src-shared/geometry/planar';
import type { GridWindow } from '../../src-shared/grid/window';
import { cached } from '../cache/artifact';
import { blockCounter } from '../kernels/block-counter';
import { CellTable } from '../numeric/cell-table';
import { scansOf } from '../observation/scans';
import { artifactPath, type Plan } from '../plan';
import type { BlockContent } from './block-counter';
import { BLOCK, BLOCK_BITS } from './map-constants';

/** Counted in blocks. */
export interface BlockIndex {
  column: number;
  row: number;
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

async function accumulate(plan: Plan, index: BlockIndex): Promise<Block> {
  const window = { column: index.column * BLOCK, row: index.row * BLOCK, columns: BLOCK, rows: BLOCK, step: 1 };
  const elapsed = (frame: number): number => plan.frames[frame].time - plan.frames[0].time;
  const counter = blockCounter(window, plan.settings, elapsed(plan.frames.length - 1));
  for (let frame = 0; frame < plan.frames.length; frame++) {
    const scans = await scansOf(plan, frame, (_, sensor) => isInRange(plan, index, sensor));
    if (scans.length > 0) counter.observe(scans, elapsed(frame));
  }
  return { content: counter.finish() };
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
