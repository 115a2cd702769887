import { entryOf } from '../../src-shared/groups';
import { megabytes } from '../files';
import { LIMITS } from '../limits';
import { withoutProcessHooks } from '../wasm';

const ZSTD_MAGIC = 0xfd2fb528;

type Decoder = (input: Buffer, size: number) => Uint8Array;

/** Not through the package's own wrapper: after one damaged frame, its one context refuses all sound ones. */
async function loadLz4(): Promise<Decoder> {
  const lz4 = await (await import('@foxglove/wasm-lz4/dist/wasm-lz4')).default();
  let context = lz4._createDecompressionContext();
  return (input, size) => {
    const [from, to] = [lz4._malloc(input.length), lz4._malloc(size)];
    try {
      lz4.HEAPU8.set(input, from);
      const length = lz4._decompressFrame(context, to, size, from, input.length);
      if (length >= 0) return lz4.HEAPU8.slice(to, to + length);
      context = lz4._createDecompressionContext();
      throw new Error('an LZ4 frame is damaged');
    } finally {
      lz4._free(from);
      lz4._free(to);
    }
  };
}

async function loadZstd(): Promise<Decoder> {
  const zstd = await import('@foxglove/wasm-zstd');
  await zstd.isLoaded;
  return zstd.decompress;
}

async function loadBzip2(): Promise<Decoder> {
  const { default: Bzip2 } = await import('@foxglove/wasm-bz2');
  const bzip2 = await withoutProcessHooks(() => Bzip2.init());
  return (input, size) => bzip2.decompress(input, size);
}

const METHODS = new Map([
  ['zstd', loadZstd],
  ['lz4', loadLz4],
  ['bz2', loadBzip2],
]);
const decoders = new Map<string, Promise<Decoder>>();

export async function decompress(method: string, input: Buffer, size: number): Promise<Buffer> {
  const load = METHODS.get(method);
  if (!load)
    throw new Error(`its compression, "${method.slice(0, 20)}", is not one of ${[...METHODS.keys()].join(', ')}`);
  if (size > LIMITS.blockBytes)
    throw new Error(`a compressed block claims ${megabytes(size)}, over the limit of ${megabytes(LIMITS.blockBytes)}`);
  const output = (await entryOf(decoders, method, load))(input, size);
  if (output.length !== size) throw new Error('a compressed block is not of the size that it claims');
  return Buffer.from(output.buffer, output.byteOffset, size);
}

/** ROS 2 can compress each message by itself, as one zstd frame that states its size. Any other passes through. */
export async function unwrapMessage(bytes: Buffer): Promise<Buffer> {
  if (bytes.length < 14 || bytes.readUInt32LE(0) !== ZSTD_MAGIC) return bytes;
  // RFC 8878, 3.1.1.1.
  const single = (bytes[4] >> 5) & 1;
  const width = [single, 2, 4, 6][bytes[4] >> 6];
  if (!width) throw new Error('a compressed message does not state its size');
  const at = 6 - single + [0, 1, 2, 4][bytes[4] & 3];
  return decompress('zstd', bytes, bytes.readUIntLE(at, width) + (width === 2 ? 256 : 0));
}

export function isWrapped(start: Buffer): boolean {
  return start.length >= 4 && start.readUInt32LE(0) === ZSTD_MAGIC;
}
