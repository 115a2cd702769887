import type { ObservationGrid } from '../../src-shared/grid/layers';
import type { GridWindow } from '../../src-shared/grid/window';
import type { Settings } from '../../src-shared/model/settings';
import { ALL_LAYERS } from './layers';
import { combineFree, freeMasses, occupiedMass } from './masses';
import { AZIMUTHS, azimuthOf, RANGE_STEP, Transmissions } from './polar-grid';
import type { PlacedScan } from './scans';

/** Elements along a tile's side. Only tiles that rays reach are visited. */
export const TILE = 16;

/** Scans remapped from their polar grids to a window of the world grid, and fused there. */
export class ObservationRaster {
  /** In 255ths; void where there are reflections. */
  readonly free: Uint8Array;
  /** The layers that rays crossed. */
  readonly clearLayers: Uint8Array;
  readonly reflections: Uint16Array;
  /** Those of the reflections that came from something movable. */
  readonly movable: Uint16Array;
  /** Indices of the elements with reflections. */
  readonly occupied: number[] = [];
  /** Per tile, row by row: 1 if it may hold free elements. */
  readonly touched: Uint8Array;
  readonly tileColumns: number;
  /** An element's side in metres. */
  private readonly side: number;

  constructor(
    readonly window: GridWindow,
    private readonly settings: Pick<Settings, 'cellSize' | 'masses'>,
  ) {
    const size = window.columns * window.rows;
    this.free = new Uint8Array(size);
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
    const { bandCount, weight, movable } = scan.polar.returns;
    for (let i = 0; i < bandCount; i++) {
      const index = this.indexAt(scan.xOf(i), scan.yOf(i));
      if (index < 0) continue;
      if (this.reflections[index] === 0) this.occupied.push(index);
      const count = Math.min(weight[i], 0xffff - this.reflections[index]);
      this.reflections[index] += count;
      this.movable[index] += count * movable[i];
    }
    const transmissions = new Transmissions(scan.polar.transmissions);
    for (let tile = 0; tile < this.touched.length; tile++) this.remapTile(tile, scan, transmissions);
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

  private remapTile(tile: number, { sensor, cos, sin }: PlacedScan, transmissions: Transmissions): void {
    const { window, side, free, clearLayers } = this;
    const firstColumn = (tile % this.tileColumns) * TILE;
    const firstRow = ((tile / this.tileColumns) | 0) * TILE;
    const east = (window.column / window.step + firstColumn + 0.5) * side - sensor.x;
    const north = (window.row / window.step + firstRow + 0.5) * side - sensor.y;
    // In range bins along the scan's own axes: the tile's first element, and a step along a row.
    const x0 = (cos * east + sin * north) / RANGE_STEP;
    const y0 = (cos * north - sin * east) / RANGE_STEP;
    const dx = (cos * side) / RANGE_STEP;
    const dy = (-sin * side) / RANGE_STEP;
    const half = (TILE - 1) / 2;
    const centreX = x0 + half * (dx - dy);
    const centreY = y0 + half * (dy + dx);
    if (!reaches(transmissions, centreX, centreY, (half * Math.SQRT2 * side) / RANGE_STEP)) return;

    this.touched[tile] = 1;
    const masses = freeMasses(this.settings.masses, Math.sqrt(centreX * centreX + centreY * centreY) * RANGE_STEP);
    const columns = Math.min(TILE, window.columns - firstColumn);
    for (let row = 0; row < Math.min(TILE, window.rows - firstRow); row++) {
      let index = (firstRow + row) * window.columns + firstColumn;
      for (let column = 0; column < columns; column++, index++) {
        const x = x0 + column * dx - row * dy;
        const y = y0 + column * dy + row * dx;
        const byte = transmissions.at(azimuthOf(x, y), Math.sqrt(x * x + y * y) | 0);
        if (byte === 0) continue;
        free[index] = combineFree(free[index], masses[byte]);
        clearLayers[index] |= byte & ALL_LAYERS;
      }
    }
  }
}

/** Whether any azimuth's free cells reach the disc about (x, y); all in range bins. */
function reaches({ reach, longest }: Transmissions, x: number, y: number, radius: number): boolean {
  const nearest = Math.sqrt(x * x + y * y) - radius;
  if (nearest >= longest) return false;
  if (nearest < radius) return true;
  const centre = azimuthOf(x, y);
  const spread = Math.ceil(((radius / nearest) * AZIMUTHS) / (2 * Math.PI));
  for (let azimuth = centre - spread; azimuth <= centre + spread; azimuth++) {
    if (reach[azimuth & (AZIMUTHS - 1)] > nearest) return true;
  }
  return false;
}
