import type { GridWindow } from '../../../src-shared/grid/window';
import { AZIMUTHS, POSITION_STEP, RANGE_STEP } from './parameters';
import type { PlacedScan } from './scans';

/** In range bins along the scan's own axes: the middle of the window's first element, and the step along a row. */
export interface WindowPlacement {
  x: number;
  y: number;
  dx: number;
  dy: number;
}

/** Whether any azimuth's last free cell could lie in the window: most scans end short of most blocks. */
export function raysReach(window: GridWindow, cellSize: number, { sensor, polar }: PlacedScan): boolean {
  const { column, row, columns, rows, step } = window;
  const away = (first: number, count: number, at: number): number =>
    Math.max(0, first * cellSize - at, at - (first + count * step) * cellSize);
  const nearest = Math.hypot(away(column, columns, sensor.x), away(row, rows, sensor.y)) / RANGE_STEP;
  const { reach } = polar.transmissions;
  for (let azimuth = 0; azimuth < AZIMUTHS; azimuth++) if (reach[azimuth] > nearest) return true;
  return false;
}

export function placementIn(window: GridWindow, cellSize: number, { sensor, cos, sin }: PlacedScan): WindowPlacement {
  const side = cellSize * window.step;
  const east = ((window.column / window.step + 0.5) * side - sensor.x) / RANGE_STEP;
  const north = ((window.row / window.step + 0.5) * side - sensor.y) / RANGE_STEP;
  return {
    x: cos * east + sin * north,
    y: cos * north - sin * east,
    dx: (cos * side) / RANGE_STEP,
    dy: (-sin * side) / RANGE_STEP,
  };
}

/** A return at (x, y), in POSITION_STEPs, lies in the window's column u + a·x − b·y and row v + b·x + a·y. */
export function returnsToWindow(
  { column, row, step }: GridWindow,
  cellSize: number,
  { sensor, cos, sin }: PlacedScan,
): [u: number, v: number, a: number, b: number] {
  const side = cellSize * step;
  return [
    sensor.x / side - column / step,
    sensor.y / side - row / step,
    (cos * POSITION_STEP) / side,
    (sin * POSITION_STEP) / side,
  ];
}
