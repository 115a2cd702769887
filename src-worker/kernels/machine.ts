import { KERNELS } from './binary';

type FlatArray = Float32Array | Int32Array | Uint32Array | Uint16Array | Uint8Array;

type KernelName =
  'castRays' | 'fitSpline' | 'heightsAbove' | 'remap' | 'reserve' | 'startScratch' | 'transformPoints' | 'useSpline';

/** Node's types leave WebAssembly to the DOM's, which this layer must not see. */
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => {
    exports: Record<KernelName, (...values: number[]) => number> & { memory: { buffer: ArrayBuffer } };
  };
};

/** One for each thread. The kernels keep nothing from call to call, and their static data lies below STATIC_BYTES. */
export const machine = new WebAssembly.Instance(new WebAssembly.Module(Buffer.from(KERNELS, 'base64'))).exports;
const STATIC_BYTES = 1 << 16;

/** Frees all memory, for the next call's arrays. */
export function begin(): void {
  machine.startScratch(STATIC_BYTES);
}

/** Copies an array in; returns its address. */
export function put(array: FlatArray): number {
  const at = machine.reserve(array.byteLength);
  new Uint8Array(machine.memory.buffer).set(new Uint8Array(array.buffer, array.byteOffset, array.byteLength), at);
  return at;
}

/** Fills an array from an address. */
export function take<T extends FlatArray>(at: number, array: T): T {
  new Uint8Array(array.buffer, array.byteOffset, array.byteLength).set(
    new Uint8Array(machine.memory.buffer, at, array.byteLength),
  );
  return array;
}
