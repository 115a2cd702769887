import { CellTable } from '../../numeric/cell-table';
import { RANGE_STEP } from '../observation/parameters';
import { azimuthOf, transmissionAt } from '../observation/polar-grid';
import type { PolarScan } from '../observation/polar-scan';
import type { PlacedScan } from '../observation/scans';

/** What is kept of a scan to look up its rays. */
export type Rays = Pick<PlacedScan, 'sensor' | 'cos' | 'sin'> & { polar: Pick<PolarScan, 'transmissions'> };

/** A copy, since scans are only lent. */
export function raysOf({ sensor, cos, sin, polar }: PlacedScan): Rays {
  const { start, reach, runs } = polar.transmissions;
  return {
    sensor,
    cos,
    sin,
    polar: { transmissions: { start: start.slice(), reach: reach.slice(), runs: runs.slice() } },
  };
}

/** A mask whose low bits are the height layers in which a ray of these scans crossed the place. */
export function layersAt(scans: Rays[], x: number, y: number): number {
  let layers = 0;
  for (const { sensor, cos, sin, polar } of scans) {
    const east = x - sensor.x;
    const north = y - sensor.y;
    const azimuth = azimuthOf(cos * east + sin * north, cos * north - sin * east);
    layers |= transmissionAt(polar.transmissions, azimuth, (Math.sqrt(east * east + north * north) / RANGE_STEP) | 0);
  }
  return layers;
}

/** The two lowest height layers, as masks. Rays pass under a truck in the lower, and over a bonnet in the upper. */
export const LOWER = 1;
export const UPPER = 2;

/** Metres. */
export const FREE_CELL = 0.3;

/** In which time slots each place was seen free. A cell is worked out when it is first asked for. */
export class FreeSlots {
  private readonly cells = new CellTable();
  /** Two to a cell, for the two layers. */
  private readonly masks: number[] = [];

  constructor(private readonly slots: Rays[][]) {}

  /** A bit for each slot in which a ray crossed the place in one of these layers. */
  at(x: number, y: number, layers = LOWER | UPPER): number {
    const column = Math.floor(x / FREE_CELL);
    const row = Math.floor(y / FREE_CELL);
    const cell = this.cells.add(column, row);
    if (2 * cell === this.masks.length) {
      let lower = 0;
      let upper = 0;
      for (let slot = 0; slot < this.slots.length; slot++) {
        const crossed = layersAt(this.slots[slot], (column + 0.5) * FREE_CELL, (row + 0.5) * FREE_CELL);
        if (crossed & LOWER) lower |= 1 << slot;
        if (crossed & UPPER) upper |= 1 << slot;
      }
      this.masks.push(lower, upper);
    }
    return (layers & LOWER ? this.masks[2 * cell] : 0) | (layers & UPPER ? this.masks[2 * cell + 1] : 0);
  }
}
