/** Each cell's height as a mixture of uniform distributions with equal weights (Wirges, equations 4.25 to 4.29). */
export class HeightMixtures {
  /** The highest return of all; NaN in a cell without any. */
  readonly highest: Float32Array;
  private readonly counts: Uint16Array;
  private readonly sums: Float64Array;
  private readonly squares: Float64Array;

  constructor(size: number) {
    this.highest = new Float32Array(size).fill(NaN);
    this.counts = new Uint16Array(size);
    [this.sums, this.squares] = [new Float64Array(size), new Float64Array(size)];
  }

  /** A measurement without an upper limit is no distribution: it says only that the height is at least `lower`. */
  add(cell: number, lower: number, upper: number): void {
    if (!(this.highest[cell] > lower)) this.highest[cell] = lower;
    if (upper === Infinity) return;
    const middle = (lower + upper) / 2;
    this.counts[cell]++;
    this.sums[cell] += middle;
    this.squares[cell] += (upper - lower) ** 2 / 12 + middle ** 2;
  }

  /** Where no ray ever passed over the cell, its highest return. */
  mean(cell: number): number {
    return this.counts[cell] > 0 ? this.sums[cell] / this.counts[cell] : this.highest[cell];
  }

  /** NaN where no ray ever passed over the cell. */
  variance(cell: number): number {
    return Math.max(0, this.squares[cell] / this.counts[cell] - this.mean(cell) ** 2);
  }
}
