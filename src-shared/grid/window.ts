/** A rectangle of cells. Arrays over it run row by row, from the lowest row up. */
export interface GridWindow {
  /** Its first cell. */
  column: number;
  row: number;
  /** Size of the arrays over it. */
  columns: number;
  rows: number;
  /** Cells to an array element, along each side: 1, or a power of two for a coarser view. */
  step: number;
}
