import { decompress as decompressZstd } from 'fzstd';
import { decompressBlock } from 'lz4js';
import zlib from 'node:zlib';
import Bunzip from 'seek-bzip';
import { megabytes } from '../files';
import { LIMITS } from '../limits';

const ZSTD_MAGIC = 0xfd2fb528;
const LZ4_MAGIC = 0x184d2204;

/** Walks the frame here, because lz4js trusts its block sizes and misplaces its block checksums. */
function decompressLz4(input: Buffer, output: Buffer): Buffer {
  if (input.readUInt32LE(0) !== LZ4_MAGIC) throw new Error('not an LZ4 frame');
  const flags = input[4];
  let from = 7 + (flags & 0x08 ? 8 : 0) + (flags & 0x01 ? 4 : 0);
  let to = 0;
  for (let block; (block = input.readUInt32LE(from)) !== 0;) {
    const length = block & 0x7fffffff;
    from += 4;
    if (from + length > input.length || to > output.length) throw new Error('an LZ4 block overruns its frame');
    to =
      block >>> 31
        ? to + input.copy(output, to, from, from + length)
        : decompressBlock(input, output, from, length, to);
    from += length + (flags & 0x10 ? 4 : 0);
  }
  if (to !== output.length) throw new Error('an LZ4 frame is not of the size that it claims');
  return output;
}

/** Node's own zstd is several times faster, but came only with version 22. */
function zstd(input: Buffer, size: number): Uint8Array {
  if ('zstdDecompressSync' in zlib) return zlib.zstdDecompressSync(input, { maxOutputLength: Math.max(1, size) });
  return decompressZstd(input, new Uint8Array(size));
}

/** The library still calls `new Buffer`, of which Node would warn the user. */
function bzip2(input: Buffer, size: number): Uint8Array {
  const muted = process.noDeprecation;
  if (!muted) process.noDeprecation = true;
  try {
    return Bunzip.decode(input, Buffer.alloc(size));
  } finally {
    if (!muted) process.noDeprecation = false;
  }
}

const METHODS = new Map<string, (input: Buffer, size: number) => Uint8Array>([
  ['zstd', zstd],
  ['lz4', (input, size) => decompressLz4(input, Buffer.alloc(size))],
  ['bz2', bzip2],
]);

export function decompress(method: string, input: Buffer, size: number): Buffer {
  const decode = METHODS.get(method);
  if (!decode)
    throw new Error(`its compression, "${method.slice(0, 20)}", is not one of ${[...METHODS.keys()].join(', ')}`);
  if (size > LIMITS.blockBytes)
    throw new Error(`a compressed block claims ${megabytes(size)}, over the limit of ${megabytes(LIMITS.blockBytes)}`);
  const output = decode(input, size);
  if (output.length !== size) throw new Error('a compressed block is not of the size that it claims');
  return Buffer.from(output.buffer, output.byteOffset, size);
}

/** ROS 2 can compress each message by itself, as one zstd frame that states its size. Any other passes through. */
export function unwrapMessage(bytes: Buffer): Buffer {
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
