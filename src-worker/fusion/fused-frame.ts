import { P } from '../../src-shared/grid/background';
import { D, fusedSet, O, THETA } from '../../src-shared/grid/mass';
import { HEIGHT_STEP } from '../../src-shared/model/scene';
import type { Settings } from '../../src-shared/model/settings';
import { BackgroundMap } from '../background/map';
import { CellTable } from '../numeric/cell-table';
import { layerOf, LAYERS } from '../observation/layers';
import { combineFree, FREE_MASSES, freeMassOf, occupiedMass } from '../observation/masses';
import { RANGE_STEP } from '../observation/polar-constants';
import { azimuthOf, Transmissions } from '../observation/polar-grid';
import { scansOf, type PlacedScan } from '../observation/scans';
import type { Plan } from '../plan';

const MOVABLE = 1 << LAYERS;

/** A frame's observations fused with the background map: occupied cells are listed, free ones are looked up. */
export class FusedFrame {
  /** The occupied cells; the arrays below follow their numbers. */
  readonly cells: CellTable;
  readonly reflections: Int32Array;
  /** Where the cell's occupied mass goes: D, I, S, or O where the map cannot tell. */
  readonly set: Uint8Array;
  /** 1 where the cell may move, yet returns keep coming from there for seconds. */
  readonly dwelling: Uint8Array;
  /** Per scan: the cell of each return in the band. */
  readonly cellOfReturn: Int32Array[];
  /** The layers that hold returns, and MOVABLE if any of those lies on something that can move. */
  private readonly contents: Uint8Array;
  private readonly transmissions: Transmissions[];

  constructor(
    readonly time: number,
    readonly scans: PlacedScan[],
    readonly map: BackgroundMap,
    readonly settings: Settings,
  ) {
    const room = scans.reduce((total, scan) => total + scan.polar.returns.bandCount, 0);
    this.contents = new Uint8Array(room);
    this.cells = new CellTable(room / 2);
    this.reflections = new Int32Array(room);
    this.cellOfReturn = scans.map((scan) => this.addReturns(scan));
    this.set = new Uint8Array(this.cells.size);
    this.dwelling = new Uint8Array(this.cells.size);
    for (let cell = 0; cell < this.cells.size; cell++) {
      this.set[cell] = this.fuse(cell);
      if (mayMove(this.set[cell]) && map.isDwellingAt(this.cells.column[cell], this.cells.row[cell], time))
        this.dwelling[cell] = 1;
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

  private addReturns(scan: PlacedScan): Int32Array {
    const { bandCount, weight, height, movable } = scan.polar.returns;
    const { cellSize } = this.settings;
    const cellOf = new Int32Array(bandCount);
    for (let i = 0; i < bandCount; i++) {
      const cell = this.cells.add(Math.floor(scan.xOf(i) / cellSize), Math.floor(scan.yOf(i) / cellSize));
      cellOf[i] = cell;
      this.reflections[cell] += weight[i];
      this.contents[cell] |= layerOf(height[i] * HEIGHT_STEP) | (MOVABLE * movable[i]);
    }
    return cellOf;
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
