import { P } from '../../src-shared/grid/background';
import { D, fusedSet, O, THETA } from '../../src-shared/grid/mass';
import type { Settings } from '../../src-shared/model/settings';
import { BackgroundMap } from '../background/map';
import { binReturns } from '../kernels/frame-kernels';
import { CellTable } from '../numeric/cell-table';
import { MOVABLE } from '../observation/layers';
import { combineFree, FREE_MASSES, freeMassOf, occupiedMass } from '../observation/masses';
import { RANGE_STEP } from '../observation/polar-constants';
import { azimuthOf, Transmissions } from '../observation/polar-grid';
import { scansOf, type PlacedScan } from '../observation/scans';
import type { Plan } from '../plan';

/** A frame's observations fused with the background map: occupied cells are listed, free ones are looked up. */
export class FusedFrame {
  /** The occupied cells; the arrays below follow their numbers. */
  readonly cells: { size: number; column: Int32Array; row: Int32Array };
  readonly reflections: Int32Array;
  /** Where the cell's occupied mass goes: D, I, S, or O where the map cannot tell. */
  readonly set: Uint8Array;
  /** 1 where the cell may move, yet returns keep coming from there for seconds. */
  readonly dwelling: Uint8Array;
  /** This and `contents` as in BinnedReturns. */
  readonly cellOfReturn: Int32Array[];
  private readonly contents: Uint8Array;
  private readonly transmissions: Transmissions[];
  private table?: CellTable;

  constructor(
    readonly time: number,
    readonly scans: PlacedScan[],
    readonly map: BackgroundMap,
    readonly settings: Settings,
  ) {
    const { column, row, reflections, contents, cellOfReturn } = binReturns(scans, settings.cellSize);
    this.cells = { size: column.length, column, row };
    [this.reflections, this.contents, this.cellOfReturn] = [reflections, contents, cellOfReturn];
    this.set = new Uint8Array(this.cells.size);
    this.dwelling = new Uint8Array(this.cells.size);
    for (let cell = 0; cell < this.cells.size; cell++) {
      this.set[cell] = this.fuse(cell);
      if (mayMove(this.set[cell]) && map.isDwellingAt(column[cell], row[cell], time)) this.dwelling[cell] = 1;
    }
    this.transmissions = scans.map((scan) => new Transmissions(scan.polar.transmissions));
  }

  static async of(plan: Plan, frame: number): Promise<FusedFrame> {
    const scans = await scansOf(plan, frame);
    const map = await BackgroundMap.around(
      plan,
      scans.map(({ sensor }) => sensor),
    );
    return new FusedFrame(plan.frames[frame].time, scans, map, plan.settings);
  }

  /** The number of an occupied cell, or -1. */
  cellAt(column: number, row: number): number {
    return (this.table ??= CellTable.of(this.cells)).find(column, row);
  }

  /** Of a cell that may move: whether returns dwell there, or lie on something immovable that was never seen gone. */
  isSettled(cell: number): boolean {
    return this.dwelling[cell] === 1 || (this.set[cell] !== D && (this.contents[cell] & MOVABLE) === 0);
  }

  /** From 0 to 1. */
  occupiedAt(cell: number): number {
    return occupiedMass(this.settings.masses, this.reflections[cell]);
  }

  /** The free mass, from 0 to 1, at a point of the grid's plane, by the rays alone. */
  freeAt(x: number, y: number): number {
    let free = 0;
    for (let k = 0; k < this.scans.length; k++) {
      const { sensor, cos, sin } = this.scans[k];
      const east = x - sensor.x;
      const north = y - sensor.y;
      const range = Math.sqrt(east * east + north * north);
      const byte = this.transmissions[k].at(
        azimuthOf(cos * east + sin * north, cos * north - sin * east),
        (range / RANGE_STEP) | 0,
      );
      if (byte !== 0) free = combineFree(free, freeMassOf(FREE_MASSES[this.settings.masses], byte, range));
    }
    return free / 255;
  }

  private fuse(cell: number): number {
    const column = this.cells.column[cell];
    const row = this.cells.row[cell];
    const state = this.map.stateAt(column, row);
    // Rays that only ever passed over a low wall, or through a parked car's windows, have not shown its place empty.
    const lowestLayer = this.contents[cell] & -this.contents[cell];
    const unproven = state === P && (this.map.clearLayersAt(column, row) & lowestLayer) === 0;
    return fusedSet(unproven ? THETA : state, O);
  }
}

/** Whether occupancy fused into this set may be a moving object's. */
export function mayMove(set: number): boolean {
  return (set & D) !== 0;
}
