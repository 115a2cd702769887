import type { ObservationGrid } from '../../src-shared/grid/layers';
import type { GridWindow } from '../../src-shared/grid/window';
import type { Settings } from '../../src-shared/model/settings';
import { remap } from '../kernels/scan-kernels';
import { FREE_MASSES, occupiedMass } from './masses';
import { RANGE_STEP, TILE } from './polar-constants';
import type { FreeRaster, WindowPlacement } from './remap';
import { POSITION_STEP } from './voxel-constants';
import type { PlacedScan } from './scans';

/** Scans remapped from their polar grids to a window of the world grid, and fused there. */
export class ObservationRaster implements FreeRaster {
  /** Void where there are reflections; empty without `withFreeMass`. */
  readonly free: Uint8Array;
  readonly clearLayers: Uint8Array;
  readonly reflections: Uint16Array;
  /** Those of the reflections that came from something movable. */
  readonly movable: Uint16Array;
  /** Indices of the elements with reflections. */
  readonly occupied: number[] = [];
  readonly touched: Uint8Array;
  readonly tileColumns: number;
  /** An element's side in metres. */
  private readonly side: number;

  constructor(
    readonly window: GridWindow,
    private readonly settings: Pick<Settings, 'cellSize' | 'masses'>,
    { withFreeMass = true } = {},
  ) {
    const size = window.columns * window.rows;
    this.free = new Uint8Array(withFreeMass ? size : 0);
    this.clearLayers = new Uint8Array(size);
    this.reflections = new Uint16Array(size);
    this.movable = new Uint16Array(size);
    this.tileColumns = Math.ceil(window.columns / TILE);
    this.touched = new Uint8Array(this.tileColumns * Math.ceil(window.rows / TILE));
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
    if (this.isReachedBy(scan))
      remap(scan.polar.transmissions, FREE_MASSES[this.settings.masses], this.placementIn(scan), this);
  }

  /** The same as `indexAt` of each return's place, in one step: most returns lie outside any one window. */
  private addReflections({ polar, sensor, cos, sin }: PlacedScan): void {
    const { bandCount, xyz, weight, movable } = polar.returns;
    const { column, row, columns, rows, step } = this.window;
    const { reflections, side } = this;
    const a = (cos * POSITION_STEP) / side;
    const b = (sin * POSITION_STEP) / side;
    const sensorU = sensor.x / side - column / step;
    const sensorV = sensor.y / side - row / step;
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

  /** Whether any azimuth's last free cell could lie in the window: most scans end short of most blocks. */
  private isReachedBy({ sensor, polar }: PlacedScan): boolean {
    const { column, row, columns, rows, step } = this.window;
    const { cellSize } = this.settings;
    const away = (first: number, count: number, at: number): number =>
      Math.max(0, first * cellSize - at, at - (first + count * step) * cellSize);
    const nearest = Math.hypot(away(column, columns, sensor.x), away(row, rows, sensor.y)) / RANGE_STEP;
    return polar.transmissions.reach.some((bins) => bins > nearest);
  }

  clear(): void {
    for (const index of this.occupied) this.reflections[index] = this.movable[index] = 0;
    this.occupied.length = 0;
    if (!this.touched.includes(1)) return;
    this.free.fill(0);
    this.clearLayers.fill(0);
    this.touched.fill(0);
  }

  toGrid(): ObservationGrid {
    const grid = { window: this.window, free: this.free.slice(), occupied: new Uint8Array(this.free.length) };
    for (const index of this.occupied) {
      grid.free[index] = 0;
      grid.occupied[index] = Math.round(255 * occupiedMass(this.settings.masses, this.reflections[index]));
    }
    return grid;
  }

  private placementIn({ sensor, cos, sin }: PlacedScan): WindowPlacement {
    const { window, side } = this;
    const east = ((window.column / window.step + 0.5) * side - sensor.x) / RANGE_STEP;
    const north = ((window.row / window.step + 0.5) * side - sensor.y) / RANGE_STEP;
    return {
      x: cos * east + sin * north,
      y: cos * north - sin * east,
      dx: (cos * side) / RANGE_STEP,
      dy: (-sin * side) / RANGE_STEP,
    };
  }
}
