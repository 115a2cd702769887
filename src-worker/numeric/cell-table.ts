/** At least so many, so that most look-ups end at their first or second slot. */
const SLOTS_PER_CELL = 2;

/** Numbers the cells that are added to it from 0 up, so that sparse grids can keep their values in flat arrays. */
export class CellTable {
  size = 0;
  column: Int32Array;
  row: Int32Array;
  /** Open addressing; each slot holds a cell's number plus one. */
  private slots: Int32Array;

  constructor(capacity = 1024) {
    const room = roomFor(capacity);
    this.column = new Int32Array(room);
    this.row = new Int32Array(room);
    this.slots = new Int32Array(SLOTS_PER_CELL * room);
  }

  /** Of cells that all differ. It keeps their arrays rather than copies, so it must not be cleared. */
  static of({ column, row }: { column: Int32Array; row: Int32Array }): CellTable {
    const table = new CellTable(0);
    table.adopt(column, row, column.length);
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
    const hash = Math.imul(column, 0x9e3779b1) + Math.imul(row, 0x85ebca6b);
    let slot = Math.imul(hash ^ (hash >>> 15), 0x9e3779b1) >>> Math.clz32(mask);
    for (let cell = slots[slot] - 1; cell >= 0; cell = slots[slot] - 1) {
      if (this.column[cell] === column && this.row[cell] === row) break;
      slot = (slot + 1) & mask;
    }
    return slot;
  }

  private grow(): void {
    const [column, row] = [new Int32Array(roomFor(2 * this.size)), new Int32Array(roomFor(2 * this.size))];
    column.set(this.column);
    row.set(this.row);
    this.adopt(column, row, this.size);
  }

  private adopt(column: Int32Array, row: Int32Array, size: number): void {
    this.column = column;
    this.row = row;
    this.size = size;
    this.slots = new Int32Array(SLOTS_PER_CELL * roomFor(column.length));
    for (let cell = 0; cell < size; cell++) this.slots[this.slotOf(column[cell], row[cell])] = cell + 1;
  }
}

function roomFor(cells: number): number {
  return 1 << Math.ceil(Math.log2(Math.max(16, cells)));
}

/** Cells of a grid, listed by column and row. */
export interface Cells {
  column: Int32Array;
  row: Int32Array;
}
