import { KERNELS } from './binary';

type FlatArray = ArrayBufferView;

type ArrayType<T> = { BYTES_PER_ELEMENT: number; new (buffer: ArrayBuffer): T };
type KernelName =
  | 'addBand'
  | 'castRays'
  | 'findAbove'
  | 'finishBinning'
  | 'fitSpline'
  | 'heightsAbove'
  | 'keepParticles'
  | 'movableByShape'
  | 'moveParticles'
  | 'particleCount'
  | 'particlesAt'
  | 'patchesOf'
  | 'placeParticles'
  | 'placeReturns'
  | 'remap'
  | 'reserve'
  | 'resultAt'
  | 'smoothGrids'
  | 'startBinning'
  | 'startParticles'
  | 'startScratch'
  | 'thinPoints'
  | 'transformPoints'
  | 'updateCells'
  | 'useSpline';
type Kernels = Record<KernelName, (...values: number[]) => number>;

/** Node's types leave WebAssembly to the DOM's, which this layer must not see. */
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => { exports: Kernels & { memory: { buffer: ArrayBuffer } } };
};

const MODULE = new WebAssembly.Module(Buffer.from(KERNELS, 'base64'));
/** The kernels' static data lies below this. */
const STATIC_BYTES = 1 << 16;

/** The kernels that assembly/index.ts exports, with a memory of their own. */
export class Machine {
  readonly kernels = new WebAssembly.Instance(MODULE).exports;

  /** Frees all memory, for the next call's arrays. */
  begin(): void {
    this.kernels.startScratch(STATIC_BYTES);
  }

  /** Copies an array in; returns its address. */
  put({ buffer, byteOffset, byteLength }: FlatArray): number {
    const at = this.kernels.reserve(byteLength);
    new Uint8Array(this.kernels.memory.buffer).set(new Uint8Array(buffer, byteOffset, byteLength), at);
    return at;
  }

  /** Fills an array from an address. */
  take<T extends FlatArray>(at: number, array: T): T {
    const { buffer, byteOffset, byteLength } = array;
    new Uint8Array(buffer, byteOffset, byteLength).set(new Uint8Array(this.kernels.memory.buffer, at, byteLength));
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
}

/** One for each thread, for the kernels that keep nothing from call to call. */
export const machine = new Machine();
