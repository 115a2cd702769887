/* What the net sees. Training and runs both come here. Users' models depend on all of it, by their DETECTOR_FORMAT. */
import type { Point2 } from '../../../src-shared/geometry/planar';
import type { GridWindow } from '../../../src-shared/grid/window';
import { HEIGHT_STEP } from '../../../src-shared/model/scene';
import { LOW_LAYERS } from '../observation/layers';
import { ObservationRaster } from '../observation/raster';
import type { PlacedScan } from '../observation/scans';

/** Metres along a cell's side, and cells along a window's. */
export const CELL = 0.25;
export const SIDE = 416;
/** Cells to a cell of the net's heads, of its flow, and of its coarsest level. */
export const HEAD_STRIDE = 2;
export const FLOW_STRIDE = 4;
const COARSEST_STRIDE = 8;
/** Cells along the side of the heads' grid. */
export const HEADS = SIDE / HEAD_STRIDE;
/** Metres about a sensor that its window holds, however it is rounded. */
export const REACH = 50;

/** Observability, low rays, ground returns, and elevation. The occupancy of each slice follows. */
const [OBSERVED, CROSSED, GROUND] = [0, 1, 2];
export const TOP = 3;
/** The upper edges of the slices, in metres above the ground. */
const SLICES = [0.5, 0.75, 1, 1.35, 1.75, 2.25, 3, 4.5];
export const CEILING = SLICES[SLICES.length - 1];
export const LAYERS = TOP + 1 + SLICES.length;

/** What a slice's first return adds to its cell, of 255, and what each further one does. */
const [FIRST_RETURN, FURTHER_RETURN] = [130, 40];

const SLICE_OF = Int8Array.from({ length: 256 }, (_, height) => SLICES.findIndex((top) => height * HEIGHT_STEP < top));

export function windowAbout({ x, y }: Point2): GridWindow {
  const start = (at: number): number => COARSEST_STRIDE * Math.round(at / CELL / COARSEST_STRIDE) - SIDE / 2;
  return { column: start(x), row: start(y), columns: SIDE, rows: SIDE, step: 1 };
}

/** The middle of a cell of a grid over the window, in the grid's plane. */
export function placeOf({ column, row }: GridWindow, stride: number, cell: number): Point2 {
  const side = SIDE / stride;
  return {
    x: (column + ((cell % side) + 0.5) * stride) * CELL,
    y: (row + (Math.floor(cell / side) + 0.5) * stride) * CELL,
  };
}

/** The scans' layers, one after the other, and the raster that they were read from. */
export function layersOf(scans: PlacedScan[], window: GridWindow): { layers: Uint8Array; raster: ObservationRaster } {
  const size = SIDE * SIDE;
  const layers = new Uint8ClampedArray(LAYERS * size);
  const raster = new ObservationRaster(window, { cellSize: CELL, masses: 'graded' });
  for (const scan of scans) {
    raster.add(scan);
    const { obstacleCount, height } = scan.polar.returns;
    for (let i = 0; i < height.length; i++) {
      const cell = raster.indexAt(scan.xOf(i), scan.yOf(i));
      if (cell < 0) continue;
      if (i >= obstacleCount) layers[GROUND * size + cell] = 255;
      else if (SLICE_OF[height[i]] >= 0) {
        const at = (TOP + 1 + SLICE_OF[height[i]]) * size + cell;
        layers[at] += layers[at] === 0 ? FIRST_RETURN : FURTHER_RETURN;
        layers[TOP * size + cell] = Math.max(layers[TOP * size + cell], (255 * height[i] * HEIGHT_STEP) / CEILING);
      }
    }
  }
  layers.set(raster.free, OBSERVED * size);
  for (const cell of raster.occupied) layers[OBSERVED * size + cell] = 255;
  for (let cell = 0; cell < size; cell++)
    if (raster.clearLayers[cell] & LOW_LAYERS) layers[CROSSED * size + cell] = 255;
  return { layers: new Uint8Array(layers.buffer), raster };
}
