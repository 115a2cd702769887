/** So many that most look-ups end at their first slot. */
const SLOTS_PER_CELL = 4;

/** Numbers the cells that are added to it from 0 up, so that sparse grids can keep their values in flat arrays. */
export class CellTable {
  size = 0;
  column: Int32Array;
  row: Int32Array;
  /** Open addressing; each slot holds a cell's number plus one. */
  private slots: Int32Array;

  constructor(capacity = 1024) {
    const room = 1 << Math.ceil(Math.log2(Math.max(16, capacity)));
    this.column = new Int32Array(room);
    this.row = new Int32Array(room);
    this.slots = new Int32Array(SLOTS_PER_CELL * room);
  }

  static of({ column, row }: { column: Int32Array; row: Int32Array }): CellTable {
    const table = new CellTable(column.length);
    for (let i = 0; i < column.length; i++) table.add(column[i], row[i]);
    return table;
  }

  /** The cell's number, or -1. */
  find(column: number, row: number): number {
    return this.slots[this.slotOf(column, row)] - 1;
  }

  /** The cell's number; a new cell gets the next. */
  add(column: number, row: number): number {
    if (this.size === this.column.length) this.grow();
    const slot = this.slotOf(column, row);
    if (this.slots[slot] === 0) {
      this.column[this.size] = column;
      this.row[this.size] = row;
      this.slots[slot] = ++this.size;
    }
    return this.slots[slot] - 1;
  }

  clear(): void {
    this.size = 0;
    this.slots.fill(0);
  }

  private slotOf(column: number, row: number): number {
    const { slots } = this;
    const mask = slots.length - 1;
    // Squares of 4 × 4 cells share a line of the processor's cache, and a taken slot sends a cell on to the next line.
    const hash = Math.imul(column >> 2, 0x9e3779b1) ^ Math.imul(row >> 2, 0x85ebca6b);
    let slot = (((hash ^ (hash >>> 15)) << 4) | ((row & 3) << 2) | (column & 3)) & mask;
    for (let cell = slots[slot] - 1; cell >= 0; cell = slots[slot] - 1) {
      if (this.column[cell] === column && this.row[cell] === row) break;
      slot = (slot + 17) & mask;
    }
    return slot;
  }

  private grow(): void {
    const { column, row, size } = this;
    this.column = new Int32Array(2 * size);
    this.row = new Int32Array(2 * size);
    this.slots = new Int32Array(SLOTS_PER_CELL * 2 * size);
    this.size = 0;
    for (let i = 0; i < size; i++) this.add(column[i], row[i]);
  }
}
