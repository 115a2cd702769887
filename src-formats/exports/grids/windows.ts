import { fromLocal, type PlanarPose } from '../../../src-shared/geometry/planar';
import type { GridWindow } from '../../../src-shared/grid/window';
import type { RunIndex } from '../../../src-shared/model/run';
import { clamp } from '../../../src-shared/statistics';

/** The part of the map that a frame's sensors can reach, in whole cells. */
export function reachOf({ frames, placements, extent, settings }: RunIndex, frame: number): GridWindow {
  const sensors = frames[frame].scans.map(({ agent, scan }) => placements[agent][scan]);
  const span = (axis: 'x' | 'y', first: number, count: number): [number, number] => {
    const places = sensors.map((sensor) => sensor[axis]);
    const from = clamp(
      Math.floor((Math.min(...places) - settings.range) / settings.cellSize),
      first,
      first + count - 1,
    );
    const to = clamp(Math.ceil((Math.max(...places) + settings.range) / settings.cellSize), from + 1, first + count);
    return [from, to - from];
  };
  const [[column, columns], [row, rows]] = [
    span('x', extent.column, extent.columns),
    span('y', extent.row, extent.rows),
  ];
  return { column, row, columns, rows, step: 1 };
}

/** The window cut into sheets of at most `side` cells a side. `suffix` tells several apart, by column and row. */
export function sheetsOf(whole: GridWindow, side: number): { window: GridWindow; suffix: string }[] {
  const [across, up] = [Math.ceil(whole.columns / side), Math.ceil(whole.rows / side)];
  return Array.from({ length: across * up }, (_, i) => {
    const [u, v] = [i % across, Math.floor(i / across)];
    const [columns, rows] = [Math.min(side, whole.columns - u * side), Math.min(side, whole.rows - v * side)];
    const window = { column: whole.column + u * side, row: whole.row + v * side, columns, rows, step: 1 };
    return { window, suffix: across * up > 1 ? `-${u}-${v}` : '' };
  });
}

/** The same ground in at most about `side` elements a side. */
export function coarsened({ column, row, columns, rows }: GridWindow, side: number): GridWindow {
  const step = 2 ** Math.max(0, Math.ceil(Math.log2(Math.max(columns, rows) / side)));
  const [left, bottom] = [column, row].map((first) => step * Math.floor(first / step));
  return {
    column: left,
    row: bottom,
    columns: Math.ceil((column + columns - left) / step),
    rows: Math.ceil((row + rows - bottom) / step),
    step,
  };
}

/** Where the outer corner of the window's first cell lies in the world, and where its rows point. */
export function originOf({ frames, settings }: RunIndex, frame: number, { column, row }: GridWindow): PlanarPose {
  const { gridPose } = frames[frame];
  return { ...fromLocal(gridPose, { x: column * settings.cellSize, y: row * settings.cellSize }), yaw: gridPose.yaw };
}
