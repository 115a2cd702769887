import {
  closeSync,
  existsSync,
  mkdirSync,
  openSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
  writevSync,
} from 'node:fs';
import { dirname } from 'node:path';
import { threadId } from 'node:worker_threads';
import { crc32, deflateRawSync, gzipSync, inflateRawSync } from 'node:zlib';
import { noteMade, notePassing } from './collector';
import { decode, encode } from './encoding';
import { isSharing, keepRecent, recentValue, isWorthKeeping } from './recent';
import { inSharedMemory, readShared } from './shared-bytes';

/** Raise it when a stage's output changes: files of other versions are then made again. */
export const CACHE_VERSION = 4;

/** A CRC-32 of all that follows, a byte that says whether the body is deflated, the version, and padding. */
const CHECKSUM_BYTES = 4;
const HEADER_BYTES = 8;

/** Most deflated values fit into one. */
const INFLATED_CHUNK = 640 * 1024;

/**
 * The value kept in `file`. If the file is missing or damaged, the value is computed and stored first, so a stage
 * resumes, and a cleared cache heals, by the same path. Values are shared: never change one.
 */
export async function cached<T extends object>(
  file: string,
  compute: () => Promise<T>,
  { deflate = false } = {},
): Promise<T> {
  const known = recentValue(file) ?? read(file);
  if (known) return known as T;
  const value = await compute();
  noteMade(store(file, value, deflate));
  return value;
}

/** Returns the value's size in bytes. */
function store(file: string, value: object, deflate: boolean): number {
  const plain = encode(value);
  const body = deflate ? [deflateRawSync(Buffer.concat(plain), { level: 1 })] : plain;
  const parts = [Buffer.from([Number(deflate), CACHE_VERSION, 0, 0]), ...body];
  const partial = `${file}.${process.pid}-${threadId}.partial`;
  try {
    mkdirSync(dirname(file), { recursive: true });
    writeParts(partial, [checksum(parts), ...parts]);
    renameSync(partial, file);
  } catch (error) {
    if (existsSync(partial)) rmSync(partial);
    throw error;
  }
  // What is deflated is large, and seldom asked for by the thread that made it.
  if (!deflate) keepRecent(file, isSharing() ? decode(inSharedMemory(plain)) : value, lengthOf(plain));
  return lengthOf(plain);
}

function lengthOf(parts: Uint8Array[]): number {
  return parts.reduce((total, { length }) => total + length, 0);
}

function writeParts(file: string, parts: Uint8Array[]): void {
  const descriptor = openSync(file, 'w');
  try {
    const written = writevSync(descriptor, parts);
    // A disk that fills up takes a part without complaint, and says why only when it is given the rest.
    if (written < lengthOf(parts)) writeFileSync(descriptor, Buffer.concat(parts).subarray(written));
  } finally {
    closeSync(descriptor);
  }
}

function checksum(parts: Uint8Array[]): Buffer {
  // Node 18 has it only in the trailer of a gzip.
  if (!crc32) return gzipSync(Buffer.concat(parts), { level: 0 }).subarray(-8, -4);
  const bytes = Buffer.alloc(CHECKSUM_BYTES);
  bytes.writeUint32LE(parts.reduce((sum, part) => (part.length > 0 ? crc32(part, sum) : sum), 0));
  return bytes;
}

function read(file: string): object | undefined {
  if (!existsSync(file)) return undefined;
  try {
    // What is read only once had better leave its memory to the next: fresh memory costs more than reading.
    const isWanted = isWorthKeeping(file);
    const bytes = isWanted && isSharing() ? readShared(file) : readFileSync(file);
    const [flags, body] = [bytes.subarray(CHECKSUM_BYTES, HEADER_BYTES), bytes.subarray(HEADER_BYTES)];
    if (flags[1] !== CACHE_VERSION || !checksum([flags, body]).equals(bytes.subarray(0, CHECKSUM_BYTES)))
      return undefined;
    const plain = flags[0] ? inflateRawSync(body, { chunkSize: INFLATED_CHUNK }) : body;
    const value = decode(flags[0] && isSharing() ? inSharedMemory([plain]) : plain);
    if (isWanted || flags[0]) keepRecent(file, value, plain.length, { isCostly: flags[0] === 1 });
    else notePassing(plain.length);
    return value;
  } catch {
    // Gone, or written by a runtime with a newer serialisation: either way it is made again.
    return undefined;
  }
}
