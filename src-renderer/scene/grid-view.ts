import { fromLocal, toLocal, type PlanarPose, type Point2 } from '../../src-shared/geometry/planar';
import type { GridWindow } from '../../src-shared/grid/window';
import type { Bounds } from '../../src-shared/model/scene';

/** Array elements in a view, before its edges are rounded outwards. Keeps a frame's grid to a few hundred KB. */
const MAX_ELEMENTS = 200_000;
/** Windows start on multiples of this many elements, so that a small pan asks for nothing new. */
const BLOCK = 32;

export function boundsOf(points: readonly Point2[], margin = 0): Bounds {
  const bounds = { minX: Infinity, minY: Infinity, maxX: -Infinity, maxY: -Infinity };
  for (const { x, y } of points) {
    bounds.minX = Math.min(bounds.minX, x - margin);
    bounds.minY = Math.min(bounds.minY, y - margin);
    bounds.maxX = Math.max(bounds.maxX, x + margin);
    bounds.maxY = Math.max(bounds.maxY, y + margin);
  }
  return bounds;
}

function cornersOf({ minX, minY, maxX, maxY }: Bounds): Point2[] {
  return [minX, maxX].flatMap((x) => [minY, maxY].map((y) => ({ x, y })));
}

/** Grown to multiples of `size`, so that nearly equal bounds make one query. */
export function roundedOut({ minX, minY, maxX, maxY }: Bounds, size: number): Bounds {
  const [down, up] = [(v: number) => Math.floor(v / size) * size, (v: number) => Math.ceil(v / size) * size];
  return { minX: down(minX), minY: down(minY), maxX: up(maxX), maxY: up(maxY) };
}

/** The observed cells within `view`, as finely as the budget allows; nothing if there are none. */
export function windowInView(
  view: Bounds,
  gridPose: PlanarPose,
  cellSize: number,
  extent: GridWindow,
): GridWindow | undefined {
  const seen = boundsOf(cornersOf(view).map((corner) => toLocal(gridPose, corner)));
  const cells = {
    minX: Math.max(seen.minX / cellSize, extent.column),
    minY: Math.max(seen.minY / cellSize, extent.row),
    maxX: Math.min(seen.maxX / cellSize, extent.column + extent.columns * extent.step),
    maxY: Math.min(seen.maxY / cellSize, extent.row + extent.rows * extent.step),
  };
  if (cells.maxX <= cells.minX || cells.maxY <= cells.minY) return undefined;
  let step = 1;
  while (((cells.maxX - cells.minX) * (cells.maxY - cells.minY)) / step ** 2 > MAX_ELEMENTS) step *= 2;
  const { minX, minY, maxX, maxY } = roundedOut(cells, BLOCK * step);
  return { column: minX, row: minY, columns: (maxX - minX) / step, rows: (maxY - minY) / step, step };
}

/** Index of the element that holds a cell, or -1. */
export function elementOf(window: GridWindow, column: number, row: number): number {
  const [x, y] = [Math.floor((column - window.column) / window.step), Math.floor((row - window.row) / window.step)];
  return x >= 0 && y >= 0 && x < window.columns && y < window.rows ? y * window.columns + x : -1;
}

/** Where the window's lower corner is in the world. */
export function cornerOf(window: GridWindow, gridPose: PlanarPose, cellSize: number): Point2 {
  return fromLocal(gridPose, { x: window.column * cellSize, y: window.row * cellSize });
}
