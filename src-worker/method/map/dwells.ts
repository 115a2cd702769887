/**
 * The times during which returns kept coming from the same squares of 2×2 cells. Fences, foliage and thin poles let
 * rays through and so pass for free space, but they dwell, as does a road user while it waits.
 */
export interface Dwells {
  /** Per square: its latest dwell, counted from 1. */
  latest: Int32Array;
  /** Three to a dwell: start and end in seconds from the first frame, and the square's dwell before it. */
  spans: Float32Array;
}

/** The number of a cell's square, in a block of 2^`bits` columns. */
export function squareOf(cell: number, bits: number): number {
  return ((cell >> (bits + 1)) << (bits - 1)) | ((cell & ((1 << bits) - 1)) >> 1);
}

export function isDwelling({ latest, spans }: Dwells, square: number, time: number): boolean {
  for (let dwell = latest[square]; dwell > 0 && spans[3 * dwell - 2] >= time; dwell = spans[3 * dwell - 1]) {
    if (spans[3 * dwell - 3] <= time) return true;
  }
  return false;
}
