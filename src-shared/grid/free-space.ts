/* Observability and drivability (Wirges, section 4.4). Both are in 255ths, over the observation's window. */
import { contours } from 'd3-contour';
import simplify from 'simplify-js';
import type { Point2 } from '../geometry/planar';
import type { ObservationGrid } from './layers';
import type { GridWindow } from './window';

/** Polygons enclose the cells above this level, as in the thesis. */
export const POLYGON_LEVEL = 0.75;

/**
 * Equation 4.21 takes cells for independent, which makes its product depend on their size. The same rays cross
 * neighbouring cells, so here an area of this many square metres counts as one factor.
 */
const INDEPENDENT_AREA = 2;
/** Its place is not drivable whatever the rest: a cell whose free belief, in 255ths, is below this. */
const BLOCKED = 1;
const LOG_BELIEF = Float64Array.from({ length: 256 }, (_, mass) => (mass < BLOCKED ? -1e4 : Math.log(mass / 255)));

/** Closed rings, without a repeated point: the outer one, anticlockwise, and then its holes. */
export type Outline = Point2[][];

/** bel(o) + bel(f). */
export function observabilityOf({ free, occupied }: ObservationGrid): Uint8Array {
  const observability = new Uint8Array(free.length);
  for (let i = 0; i < free.length; i++) observability[i] = Math.min(255, free[i] + occupied[i]);
  return observability;
}

/** The belief that a disc as wide as the vehicle is free about each cell (equation 4.23). Beyond the window, none is. */
export function drivabilityOf({ window, free }: ObservationGrid, cellSize: number, vehicleWidth: number): Uint8Array {
  const { columns, rows } = window;
  const side = cellSize * window.step;
  const radius = vehicleWidth / 2 / side + 1e-6;
  const reach = Math.floor(radius);
  // The convolution takes each row of the disc from sums along the grid's rows.
  const halfWidths = Int32Array.from({ length: 2 * reach + 1 }, (_, k) => Math.sqrt(radius ** 2 - (k - reach) ** 2));
  const sums = new Float64Array((columns + 1) * rows);
  for (let row = 0; row < rows; row++) {
    for (let column = 0, at = row * (columns + 1); column < columns; column++, at++)
      sums[at + 1] = sums[at] + LOG_BELIEF[free[row * columns + column]];
  }
  const discCells = halfWidths.reduce((total, half) => total + 2 * half + 1, 0);
  const exponent = (Math.PI * (vehicleWidth / 2) ** 2) / INDEPENDENT_AREA / discCells;
  const drivability = new Uint8Array(free.length);
  for (let row = reach; row < rows - reach; row++) {
    for (let column = reach; column < columns - reach; column++) {
      if (free[row * columns + column] < BLOCKED) continue;
      let total = 0;
      for (let k = 0; k < halfWidths.length; k++) {
        const at = (row + k - reach) * (columns + 1) + column;
        total += sums[at + halfWidths[k] + 1] - sums[at - halfWidths[k]];
      }
      drivability[row * columns + column] = Math.round(255 * Math.exp(exponent * total));
    }
  }
  return drivability;
}

/** Positive if the ring runs anticlockwise. */
export function areaOf(ring: Point2[]): number {
  return ring.reduce((total, a, i) => {
    const b = ring[(i + 1) % ring.length];
    return total + (a.x * b.y - a.y * b.x) / 2;
  }, 0);
}

/** Islands smaller than this many elements are left out. Holes never are: one may be a pole. */
const LEAST_ISLAND = 12;

/** The outlines of where `values`, in 255ths, exceed `level`; in metres from the window's lower corner. */
export function outlinesOf(values: Uint8Array, window: GridWindow, cellSize: number, level = POLYGON_LEVEL): Outline[] {
  const side = cellSize * window.step;
  const { coordinates } = contours()
    .size([window.columns, window.rows])
    .contour(values as unknown as number[], 255 * level);
  return coordinates.flatMap((polygon) => {
    const rings = polygon.map((ring, k) => {
      const points = ring.map(([x, y]) => ({ x: x * side, y: y * side }));
      const fewer = simplify(points, side / 2, true);
      const open = (fewer.length > 3 ? fewer : points).slice(1);
      return areaOf(open) > 0 === (k === 0) ? open : open.reverse();
    });
    return areaOf(rings[0]) < LEAST_ISLAND * side * side ? [] : [rings];
  });
}
