import { BINARY, type Kernels } from '../generated/kernels';

type FlatArray = ArrayBufferView;

type ArrayType<T> = { BYTES_PER_ELEMENT: number; new (buffer: ArrayBuffer): T };

/** Node's types leave WebAssembly to the DOM's, which this layer must not see. */
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => { exports: Kernels & { memory: { buffer: ArrayBuffer } } };
};

const MODULE = new WebAssembly.Module(Buffer.from(BINARY, 'base64'));
/** The kernels' static data lies below this. */
const STATIC_BYTES = 1 << 16;

/** An instance of the module that kernels.as.ts lists, with a memory of its own. */
export class Wasm {
  private static idle?: Wasm;
  readonly kernels = new WebAssembly.Instance(MODULE).exports;
  private view = new Uint8Array(0);

  /** An instance for a kernel that keeps its state from call to call. */
  static borrow(): Wasm {
    const borrowed = Wasm.idle ?? new Wasm();
    Wasm.idle = undefined;
    borrowed.begin();
    return borrowed;
  }

  /** Lets the next borrower have its memory, which is cheaper than fresh. */
  giveBack(): void {
    Wasm.idle = this;
  }

  /** Frees all memory above the `mark`, for the next call's arrays. */
  begin(mark = STATIC_BYTES): void {
    this.kernels.startScratch(mark);
  }

  /** Up to where memory is in use. */
  mark(): number {
    return this.kernels.reserve(0);
  }

  /** Copies an array in; returns its address. */
  put({ buffer, byteOffset, byteLength }: FlatArray): number {
    const at = this.kernels.reserve(byteLength);
    this.bytes.set(new Uint8Array(buffer, byteOffset, byteLength), at);
    return at;
  }

  /** Copies `count` points in. Kernels take four at a time, so zeros follow the last. */
  putPoints(xyz: Float32Array | Int16Array, count: number): number {
    return this.put(xyz.subarray(0, 3 * count));
  }

  /** Copies numbers in, as float64. */
  putNumbers(values: ArrayLike<number>): number {
    const at = this.kernels.reserve(8 * values.length);
    new Float64Array(this.bytes.buffer, at, values.length).set(values);
    return at;
  }

  /** Fills an array from an address. */
  take<T extends FlatArray>(at: number, array: T): T {
    const { buffer, byteOffset, byteLength } = array;
    new Uint8Array(buffer, byteOffset, byteLength).set(this.bytes.subarray(at, at + byteLength));
    return array;
  }

  /** A new array from an address. */
  copy<T extends FlatArray>(at: number, Type: ArrayType<T>, length: number): T {
    // Not zeroed, as it is filled at once.
    return this.take(at, new Type(Buffer.allocUnsafeSlow(Type.BYTES_PER_ELEMENT * length).buffer));
  }

  /** A new array from one of the latest kernel's results. */
  result<T extends FlatArray>(result: number, Type: ArrayType<T>, length: number): T {
    return this.copy(this.kernels.resultAt(result), Type, length);
  }

  /** One of the latest kernel's results where it lies, until the next call. */
  numbers(result: number, length: number): Float64Array {
    return new Float64Array(this.bytes.buffer, this.kernels.resultAt(result), length);
  }

  /** Memory that grows leaves the views of it empty. */
  private get bytes(): Uint8Array<ArrayBuffer> {
    return this.view.length > 0 ? this.view : (this.view = new Uint8Array(this.kernels.memory.buffer));
  }
}

/** The thread's instance for the kernels that keep nothing from call to call. */
export const wasm = new Wasm();
