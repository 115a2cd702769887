import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { megabytes } from '../files';
import { LIMITS } from '../limits';

/** A file or a decompressed chunk, read by ranges. */
export interface Bytes {
  size: number;
  read(offset: number, length: number): Buffer;
}

function checkRange(offset: number, length: number, size: number): void {
  if (!(offset >= 0 && length >= 0 && offset + length <= size))
    throw new Error(`it is truncated or damaged: a record at byte ${offset} runs past the end`);
  if (length > LIMITS.blockBytes)
    throw new Error(`a record claims ${megabytes(length)}, over the limit of ${megabytes(LIMITS.blockBytes)}`);
}

export function bytesOf(buffer: Buffer): Bytes {
  return {
    size: buffer.length,
    read(offset, length) {
      checkRange(offset, length, buffer.length);
      return buffer.subarray(offset, offset + length);
    },
  };
}

/** Small records come in runs, so a read takes this much at least. */
const READ_AHEAD = 8192;

export async function withFile<T>(path: string, use: (file: Bytes) => T | Promise<T>): Promise<T> {
  const descriptor = openSync(path, 'r');
  try {
    const { size } = fstatSync(descriptor);
    let [start, ahead] = [0, Buffer.alloc(0)];
    return await use({
      size,
      read(offset, length) {
        checkRange(offset, length, size);
        if (offset < start || offset + length > start + ahead.length) {
          [start, ahead] = [offset, Buffer.allocUnsafeSlow(Math.min(Math.max(length, READ_AHEAD), size - offset))];
          if (readSync(descriptor, ahead, 0, ahead.length, offset) < ahead.length)
            throw new Error('it shrank while being read');
        }
        return ahead.subarray(offset - start, offset - start + length);
      },
    });
  } finally {
    closeSync(descriptor);
  }
}
