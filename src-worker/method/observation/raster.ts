import type { ObservationGrid } from '../../../src-shared/grid/layers';
import type { GridWindow } from '../../../src-shared/grid/window';
import type { MethodSettings } from '../../../src-shared/model/settings';
import { FREE_MASSES, occupiedMass } from './masses';
import { TILE } from './parameters';
import { remap, type FreeRaster } from './remap';
import type { PlacedScan } from './scans';
import { placementIn, raysReach, returnsToWindow } from './window-placement';

/** Scans remapped from their polar grids to a window of the world grid, and fused there. */
export class ObservationRaster implements FreeRaster {
  /** Free masses, in 255ths. They mean nothing where there are reflections. */
  readonly free: Uint8Array;
  readonly clearLayers: Uint8Array;
  readonly reflections: Uint16Array;
  /** Those of the reflections that came from something movable. */
  readonly movable: Uint16Array;
  /** Indices of the elements with reflections. */
  readonly occupied: number[] = [];
  readonly touched: Uint8Array;
  /** An element's side in metres. */
  private readonly side: number;

  constructor(
    readonly window: GridWindow,
    private readonly settings: Pick<MethodSettings, 'cellSize' | 'masses'>,
  ) {
    const size = window.columns * window.rows;
    this.free = new Uint8Array(size);
    this.clearLayers = new Uint8Array(size);
    this.reflections = new Uint16Array(size);
    this.movable = new Uint16Array(size);
    this.touched = new Uint8Array(Math.ceil(window.columns / TILE) * Math.ceil(window.rows / TILE));
    this.side = settings.cellSize * window.step;
  }

  /** The element at a point of the grid's plane, or -1. */
  indexAt(x: number, y: number): number {
    const { column, row, columns, rows, step } = this.window;
    const u = x / this.side - column / step;
    const v = y / this.side - row / step;
    return u >= 0 && v >= 0 && u < columns && v < rows ? (v | 0) * columns + (u | 0) : -1;
  }

  add(scan: PlacedScan): void {
    this.addReflections(scan);
    const { cellSize, masses } = this.settings;
    if (raysReach(this.window, cellSize, scan))
      remap(scan.polar.transmissions, FREE_MASSES[masses], placementIn(this.window, cellSize, scan), this);
  }

  private addReflections(scan: PlacedScan): void {
    const { bandCount, xyz, weight, movable } = scan.polar.returns;
    const { columns, rows } = this.window;
    const { reflections } = this;
    const [sensorU, sensorV, a, b] = returnsToWindow(this.window, this.settings.cellSize, scan);
    for (let i = 0; i < bandCount; i++) {
      const u = sensorU + a * xyz[3 * i] - b * xyz[3 * i + 1];
      const v = sensorV + b * xyz[3 * i] + a * xyz[3 * i + 1];
      if (u < 0 || v < 0 || u >= columns || v >= rows) continue;
      const index = (v | 0) * columns + (u | 0);
      if (reflections[index] === 0) this.occupied.push(index);
      const count = Math.min(weight[i], 0xffff - reflections[index]);
      reflections[index] += count;
      this.movable[index] += count * movable[i];
    }
  }

  toGrid(): ObservationGrid {
    const grid = { window: this.window, free: this.free.slice(), occupied: new Uint8Array(this.free.length) };
    for (const index of this.occupied) {
      grid.free[index] = 0;
      grid.occupied[index] = Math.round(255 * occupiedMass(this.settings.masses, this.reflections[index]));
    }
    return grid;
  }
}
