/** Weighted least squares in which each equation ties together unknowns at most `band` apart. */
export class BandedLeastSquares {
  /** The normal matrix's lower band: entry (i, j) is at i · (band + 1) + i − j. */
  private readonly normal: Float64Array;
  private readonly rightSide: Float64Array;

  constructor(
    private readonly size: number,
    private readonly band: number,
  ) {
    const numbers = new Float64Array(size * (band + 2));
    this.normal = numbers.subarray(size);
    this.rightSide = numbers.subarray(0, size);
  }

  /** Asks for Σ coefficients[k] · x[first + k · stride] = value. */
  add(first: number, stride: number, coefficients: readonly number[], value: number, weight: number): void {
    for (let a = 0; a < coefficients.length; a++) {
      const i = first + a * stride;
      const weighted = weight * coefficients[a];
      this.rightSide[i] += weighted * value;
      for (let b = 0; b <= a; b++) this.normal[i * (this.band + 1) + (a - b) * stride] += weighted * coefficients[b];
    }
  }

  /** Takes the equations of another of the same size. */
  set({ normal, rightSide }: BandedLeastSquares): void {
    this.normal.set(normal);
    this.rightSide.set(rightSide);
  }

  /** By Cholesky's method, in place: the equations are spent, and the result is valid until they are set again. */
  solve(): Float64Array {
    const { size, band, normal, rightSide: x } = this;
    const width = band + 1;
    for (let i = 0; i < size; i++) {
      const first = Math.max(0, i - band);
      for (let j = first; j <= i; j++) {
        let rest = normal[i * width + i - j];
        for (let k = first; k < j; k++) rest -= normal[i * width + i - k] * normal[j * width + j - k];
        normal[i * width + i - j] = j < i ? rest / normal[j * width] : Math.sqrt(Math.max(rest, 1e-12));
      }
      for (let k = first; k < i; k++) x[i] -= normal[i * width + i - k] * x[k];
      x[i] /= normal[i * width];
    }
    for (let i = size - 1; i >= 0; i--) {
      for (let k = i + 1; k <= Math.min(size - 1, i + band); k++) x[i] -= normal[k * width + k - i] * x[k];
      x[i] /= normal[i * width];
    }
    return x;
  }
}
