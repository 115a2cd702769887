import type { BackgroundCells } from '../../../src-worker/method/map/block-counter';
import { MAX_RUN, RUN_MEMORY } from '../../../src-worker/method/map/parameters';

/** Keeps each cell's longest runs while its observations arrive in order of time. */
export class RunCounter {
  readonly cells: BackgroundCells;
  private readonly free: Uint16Array;
  private readonly immovable: Uint16Array;
  private readonly still: Uint16Array;
  private readonly lastOccupied: Float32Array;
  private readonly clearOnce: Uint8Array;

  constructor(size: number) {
    const counter = (): Uint16Array => new Uint16Array(size);
    this.cells = {
      freeRun: counter(),
      immovableRun: counter(),
      staticRun: counter(),
      freeCount: counter(),
      occupiedCount: counter(),
      clearLayers: new Uint8Array(size),
    };
    [this.free, this.immovable, this.still] = [counter(), counter(), counter()];
    this.lastOccupied = new Float32Array(size);
    this.clearOnce = new Uint8Array(size);
  }

  /** `layers` are those in which the cell was seen empty. */
  observeFree(cell: number, layers: number): void {
    const { cells } = this;
    if (cells.freeCount[cell] < MAX_RUN) cells.freeCount[cell]++;
    lengthen(this.free, cells.freeRun, cell);
    cells.clearLayers[cell] |= this.clearOnce[cell] & layers;
    this.clearOnce[cell] |= layers;
  }

  /** `time` is in seconds from the start. Immovable and static observations do not end each other's runs. */
  observeOccupied(cell: number, movable: boolean, time: number): void {
    const { cells } = this;
    if (this.free[cell] > 0 || time - this.lastOccupied[cell] > RUN_MEMORY) this.immovable[cell] = this.still[cell] = 0;
    this.free[cell] = 0;
    this.lastOccupied[cell] = time;
    if (cells.occupiedCount[cell] < MAX_RUN) cells.occupiedCount[cell]++;
    if (movable) lengthen(this.still, cells.staticRun, cell);
    else lengthen(this.immovable, cells.immovableRun, cell);
  }
}

function lengthen(current: Uint16Array, longest: Uint16Array, cell: number): void {
  if (current[cell] < MAX_RUN && ++current[cell] > longest[cell]) longest[cell]++;
}
