type FlatArray = Float32Array | Int32Array | Uint16Array | Uint8Array;

/** An array that a thread keeps from call to call, since fresh memory costs more than the work done in it. */
export class Workspace<T extends FlatArray> {
  private array: T;

  constructor(private readonly Type: new (length: number) => T) {
    this.array = new Type(0);
  }

  /** Valid until the next call, and holding whatever the last left. */
  take(length: number): T {
    if (length > this.array.length) this.array = new this.Type(Math.ceil(1.25 * length));
    return this.array.subarray(0, length) as T;
  }

  /** The `values` at these indices. Valid until the next call. */
  pick(values: ArrayLike<number>, indices: Int32Array): T {
    const picked = this.take(indices.length);
    for (let k = 0; k < indices.length; k++) picked[k] = values[indices[k]];
    return picked;
  }
}
