/** An occupied run ends when its cell goes unseen for this long, in seconds; else passing traffic would add up. */
const MEMORY = 0.5;
const MAX_RUN = 0xffff;

/** A part of the background map, cell by cell. */
export interface BackgroundCells {
  /** The longest runs of equation 4 of collaborative grid mapping: |w_f|, |w_i| and |w_s|. */
  freeRun: Uint16Array;
  immovableRun: Uint16Array;
  staticRun: Uint16Array;
  /** Observations in all. */
  freeCount: Uint16Array;
  occupiedCount: Uint16Array;
  /** The layers that were seen empty at least twice. */
  clearLayers: Uint8Array;
}

/** Four cells' bytes in each word. */
export function wordsOf(bytes: Uint8Array): Int32Array {
  return new Int32Array(bytes.buffer, bytes.byteOffset, bytes.length / 4);
}

/** Keeps each cell's longest runs while its observations arrive in order of time. */
export class RunCounter {
  private readonly cells: BackgroundCells;
  private readonly free: Uint16Array;
  private readonly immovable: Uint16Array;
  private readonly still: Uint16Array;
  private readonly lastOccupied: Float32Array;
  /** Free observations are by far the most, so they are tallied four cells at a time, and entered in the runs later. */
  private readonly tally: Uint8Array;
  private readonly words: Record<'tally' | 'clearOnce' | 'clearTwice', Int32Array>;

  /** `size` is a multiple of 4. */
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
    this.tally = new Uint8Array(size);
    this.words = {
      tally: wordsOf(this.tally),
      clearOnce: new Int32Array(size / 4),
      clearTwice: wordsOf(this.cells.clearLayers),
    };
  }

  /** `layers` holds, as words, the layers in which each cell was seen empty; those from `start` to before `end` count. */
  observeFree(layers: Int32Array, start: number, end: number): void {
    const { tally, clearOnce, clearTwice } = this.words;
    for (let word = start; word < end; word++) {
      const clear = layers[word];
      // Adding 15 carries into a byte's fifth bit if it has any layer.
      tally[word] += ((clear + 0x0f0f0f0f) >> 4) & 0x01010101;
      clearTwice[word] |= clearOnce[word] & clear;
      clearOnce[word] |= clear;
      if (tally[word] & 0x80808080) for (let k = 0; k < 4; k++) this.enterTally(4 * word + k);
    }
  }

  /** `time` is in seconds from the start. Immovable and static observations do not end each other's runs. */
  observeOccupied(cell: number, movable: boolean, time: number): void {
    const { cells } = this;
    this.enterTally(cell);
    if (this.free[cell] > 0 || time - this.lastOccupied[cell] > MEMORY) this.immovable[cell] = this.still[cell] = 0;
    this.free[cell] = 0;
    this.lastOccupied[cell] = time;
    if (cells.occupiedCount[cell] < MAX_RUN) cells.occupiedCount[cell]++;
    const current = movable ? this.still : this.immovable;
    const longest = movable ? cells.staticRun : cells.immovableRun;
    if (current[cell] < MAX_RUN && ++current[cell] > longest[cell]) longest[cell]++;
  }

  finish(): BackgroundCells {
    for (let cell = 0; cell < this.tally.length; cell++) this.enterTally(cell);
    return this.cells;
  }

  private enterTally(cell: number): void {
    const count = this.tally[cell];
    if (count === 0) return;
    const { freeCount, freeRun } = this.cells;
    this.tally[cell] = 0;
    freeCount[cell] = Math.min(MAX_RUN, freeCount[cell] + count);
    this.free[cell] = Math.min(MAX_RUN, this.free[cell] + count);
    freeRun[cell] = Math.max(freeRun[cell], this.free[cell]);
  }
}
