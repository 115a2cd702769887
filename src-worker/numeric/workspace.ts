type FlatArray = Float32Array | Int32Array | Uint8Array;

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
}
