import type { Point2 } from '../../../src-shared/geometry/planar';
import type { GridWindow } from '../../../src-shared/grid/window';
import type { Bounds } from '../../../src-shared/model/scene';
import type { MethodSettings } from '../../../src-shared/model/settings';
import { CellTable } from '../../numeric/cell-table';
import type { Geometry } from '../stage';
import { BLOCK, BLOCK_BITS } from './parameters';

/** Counted in blocks. */
export interface BlockIndex {
  column: number;
  row: number;
}

type Reach = Pick<MethodSettings, 'cellSize' | 'range'>;

export function isInRange(settings: Reach, { column, row }: BlockIndex, sensor: Point2): boolean {
  const side = BLOCK * settings.cellSize;
  const away = (index: number, at: number): number => Math.max(0, Math.abs((index + 0.5) * side - at) - side / 2);
  return away(column, sensor.x) ** 2 + away(row, sensor.y) ** 2 < settings.range ** 2;
}

/** The blocks within range of any of the sensors. */
export function blocksInRange(settings: Reach, sensors: Point2[]): BlockIndex[] {
  const { cellSize, range } = settings;
  const indexOf = (metres: number): number => Math.floor(metres / cellSize) >> BLOCK_BITS;
  const met = new CellTable(16);
  const blocks: BlockIndex[] = [];
  for (const sensor of sensors) {
    for (let row = indexOf(sensor.y - range); row <= indexOf(sensor.y + range); row++) {
      for (let column = indexOf(sensor.x - range); column <= indexOf(sensor.x + range); column++) {
        if (met.find(column, row) < 0 && isInRange(settings, { column, row }, sensor))
          blocks[met.add(column, row)] = { column, row };
      }
    }
  }
  return blocks;
}

/** The blocks in the order in which a sensor first reached them, so that successive ones share their scans. */
export function eachBlock({
  frames,
  placements,
  settings,
}: Omit<Geometry, 'agents'> & { settings: Reach }): BlockIndex[] {
  return blocksInRange(
    settings,
    frames.flatMap(({ scans }) => scans.map(({ agent, scan }) => placements[agent][scan])),
  );
}

export function windowOfBlock({ column, row }: BlockIndex): GridWindow {
  return { column: column * BLOCK, row: row * BLOCK, columns: BLOCK, rows: BLOCK, step: 1 };
}

/** In the grid's plane. */
export function boundsOfBlock({ column, row }: BlockIndex, cellSize: number): Bounds {
  const side = BLOCK * cellSize;
  return { minX: column * side, minY: row * side, maxX: (column + 1) * side, maxY: (row + 1) * side };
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
