declare module '@foxglove/wasm-lz4/dist/wasm-lz4' {
  interface Lz4Module {
    HEAPU8: Uint8Array;
    _malloc(size: number): number;
    _free(pointer: number): void;
    _createDecompressionContext(): number;
    /** The size of the output, or -1. */
    _decompressFrame(context: number, to: number, size: number, from: number, length: number): number;
  }
  export default function createLz4(): Promise<Lz4Module>;
}
