import { ALL_LAYERS } from '../../../src-worker/method/observation/layers';
import { combineFree, freeMassOf } from '../../../src-worker/method/observation/masses';
import { AZIMUTHS, RANGE_STEP, TILE } from '../../../src-worker/method/observation/parameters';
import { azimuthOf, transmissionAt, type PackedTransmissions } from '../../../src-worker/method/observation/polar-grid';
import type { FreeRaster } from '../../../src-worker/method/observation/remap';
import type { WindowPlacement } from '../../../src-worker/method/observation/window-placement';

/** Adds a scan's transmissions to the raster, each element by the polar cell at its middle. */
export function remap(
  packed: PackedTransmissions,
  masses: Uint8Array,
  { x, y, dx, dy }: WindowPlacement,
  raster: FreeRaster,
): void {
  const { window, free, clearLayers, touched } = raster;
  const xAt = (column: number, row: number): number => x + column * dx - row * dy;
  const yAt = (column: number, row: number): number => y + column * dy + row * dx;
  const half = (TILE - 1) / 2;
  const radius = half * Math.SQRT2 * Math.hypot(dx, dy);
  for (let firstRow = 0, tile = 0; firstRow < window.rows; firstRow += TILE) {
    for (let firstColumn = 0; firstColumn < window.columns; firstColumn += TILE, tile++) {
      const [centreX, centreY] = [xAt(firstColumn + half, firstRow + half), yAt(firstColumn + half, firstRow + half)];
      if (!reaches(packed.reach, centreX, centreY, radius)) continue;
      touched[tile] = 1;
      const distance = Math.hypot(centreX, centreY) * RANGE_STEP;
      for (let row = firstRow; row < Math.min(window.rows, firstRow + TILE); row++) {
        for (let column = firstColumn; column < Math.min(window.columns, firstColumn + TILE); column++) {
          const east = xAt(column, row);
          const north = yAt(column, row);
          const byte = transmissionAt(packed, azimuthOf(east, north), Math.sqrt(east * east + north * north) | 0);
          const index = row * window.columns + column;
          if (free.length > 0) free[index] = combineFree(free[index], freeMassOf(masses, byte, distance));
          clearLayers[index] |= byte & ALL_LAYERS;
        }
      }
    }
  }
}

/** Whether any azimuth's free cells reach the disc about (x, y); all in range bins. */
function reaches(reach: Uint16Array, x: number, y: number, radius: number): boolean {
  const nearest = Math.hypot(x, y) - radius;
  if (nearest < radius) return true;
  const centre = azimuthOf(x, y);
  const spread = Math.ceil(((radius / nearest) * AZIMUTHS) / (2 * Math.PI));
  for (let azimuth = centre - spread; azimuth <= centre + spread; azimuth++) {
    if (reach[azimuth & (AZIMUTHS - 1)] > nearest) return true;
  }
  return false;
}
