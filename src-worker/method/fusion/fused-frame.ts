import { distance, type Point2 } from '../../../src-shared/geometry/planar';
import type { MethodSettings } from '../../../src-shared/model/settings';
import { CellTable, type Cells } from '../../numeric/cell-table';
import type { BackgroundMap } from '../map/map';
import { combineFree, FREE_MASSES, freeMassOf, occupiedMass } from '../observation/masses';
import { RANGE_STEP } from '../observation/parameters';
import { azimuthOf, transmissionAt } from '../observation/polar-grid';
import type { PlacedScan } from '../observation/scans';
import { binReturns, type BinningOptions } from './binning';
import { fuseCells, mayMove, type FusedCells } from './fusion';

/** A frame's observations fused with the background map: occupied cells are listed, free ones are looked up. */
export class FusedFrame implements FusedCells {
  /** The occupied cells; the arrays below follow their numbers. */
  readonly cells: { size: number; column: Int32Array; row: Int32Array };
  readonly reflections: Int32Array;
  readonly set: Uint8Array;
  readonly dwelling: Uint8Array;
  readonly kind: Uint8Array;
  private readonly freeMasses: Uint8Array;
  private located?: Int32Array[];
  private table?: CellTable;

  constructor(
    readonly time: number,
    readonly scans: PlacedScan[],
    readonly map: BackgroundMap,
    readonly settings: MethodSettings,
    options?: BinningOptions,
  ) {
    this.freeMasses = FREE_MASSES[settings.masses];
    const binned = binReturns(scans, settings.cellSize, options);
    this.cells = { size: binned.column.length, column: binned.column, row: binned.row };
    this.reflections = binned.reflections;
    if (!options?.cellsOnly) this.located = binned.cellOfReturn;
    ({ set: this.set, dwelling: this.dwelling, kind: this.kind } = fuseCells(binned, map, time));
  }

  /** Per scan: the occupied cell of each obstacle return, or -1. */
  get cellOfReturn(): Int32Array[] {
    return (this.located ??= binReturns(this.scans, this.settings.cellSize).cellOfReturn);
  }

  /** The world's z of the ground at a point of the grid's plane, as the nearest sensor saw it; NaN if none did. */
  groundAt(point: Point2): number {
    const seen = this.scans.filter(({ polar }) => !polar.warning);
    return seen.sort((a, b) => distance(a.sensor, point) - distance(b.sensor, point))[0]?.groundAt(point) ?? NaN;
  }

  /** The number of an occupied cell, or -1. */
  cellAt(column: number, row: number): number {
    return (this.table ??= CellTable.of(this.cells)).find(column, row);
  }

  /** A cell's occupied mass, from 0 to 1. */
  occupiedAt(cell: number): number {
    return occupiedMass(this.settings.masses, this.reflections[cell]);
  }

  /** The free mass, from 0 to 1, at a point of the grid's plane, by the rays alone. */
  freeAt(x: number, y: number): number {
    let free = 0;
    for (let k = 0; k < this.scans.length; k++) {
      const { polar, sensor, cos, sin } = this.scans[k];
      const east = x - sensor.x;
      const north = y - sensor.y;
      const range = Math.sqrt(east * east + north * north);
      const byte = transmissionAt(
        polar.transmissions,
        azimuthOf(cos * east + sin * north, cos * north - sin * east),
        (range / RANGE_STEP) | 0,
      );
      if (byte !== 0) free = combineFree(free, freeMassOf(this.freeMasses, byte, range));
    }
    return free / 255;
  }
}

/** The free mass of cells without returns; NaN where the map says that nothing can move. */
export function freeMassesOf(frame: FusedFrame, { column, row }: Cells): Float64Array {
  const { cellSize } = frame.settings;
  const masses = new Float64Array(column.length).fill(NaN);
  for (let k = 0; k < column.length; k++) {
    if (mayMove(frame.map.stateAt(column[k], row[k])))
      masses[k] = frame.freeAt((column[k] + 0.5) * cellSize, (row[k] + 0.5) * cellSize);
  }
  return masses;
}
