import { compress } from 'lz4-wasm-nodejs';

/** The magic number; version 1 with independent blocks; blocks of up to 4 MB; and the checksum of those two bytes. */
const HEADER = Uint8Array.of(0x04, 0x22, 0x4d, 0x18, 0x60, 0x70, 0x73);
/** Half of what the header allows, so that a block that grows still fits. */
const BLOCK = 2 * 2 ** 20;
const END_MARK = new Uint8Array(4);

/** Foxglove's LZ4 only decompresses, and lz4_flex gives bare blocks, each after its uncompressed size. */
export function lz4Frame(data: Uint8Array): Buffer {
  const blocks: Buffer[] = [];
  for (let start = 0; start < data.length; start += BLOCK) {
    const block = Buffer.from(compress(data.subarray(start, start + BLOCK)));
    block.writeUInt32LE(block.length - 4);
    blocks.push(block);
  }
  return Buffer.concat([HEADER, ...blocks, END_MARK]);
}
