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
import { noteMade } from './collector';
import { decode, encode } from './encoding';
import { homeFor, recentValue, settle } from './recent';
import { inSharedMemory, lengthOf, readShared } from './shared-bytes';

/** Raise it when a stage's output changes: files of other versions are then made again. */
export const CACHE_VERSION = 4;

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
  const known = recentValue(file) ?? read(file, deflate);
  if (known) return known as T;
  const value = await compute();
  noteMade(store(file, value, deflate));
  return value;
}

/** Returns the value's size in bytes. */
function store(file: string, value: object, deflate: boolean): number {
  const plain = encode(value);
  const body = deflate ? [deflateRawSync(Buffer.concat(plain), { level: 1 })] : plain;
  const partial = `${file}.${process.pid}-${threadId}.partial`;
  try {
    mkdirSync(dirname(file), { recursive: true });
    writeParts(partial, [headerOf(body, deflate), ...body]);
    renameSync(partial, file);
  } catch (error) {
    if (existsSync(partial)) rmSync(partial);
    throw error;
  }
  const size = lengthOf(plain);
  // What is deflated is large, and seldom asked for by the thread that made it.
  if (deflate) return size;
  const home = homeFor(file, 'made');
  settle(home, { file, value: home === 'pool' ? decode(inSharedMemory(plain)) : value, size });
  return size;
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

/** A CRC-32 of all that follows, a byte that says whether the body is deflated, the version, and padding. */
function headerOf(body: Uint8Array[], deflate: boolean): Buffer {
  const flags = Buffer.from([Number(deflate), CACHE_VERSION, 0, 0]);
  return Buffer.concat([checksum([flags, ...body]), flags]);
}

function checksum(parts: Uint8Array[]): Buffer {
  // Node 18 has it only in the trailer of a gzip.
  if (!crc32) return gzipSync(Buffer.concat(parts), { level: 0 }).subarray(-8, -4);
  const bytes = Buffer.alloc(CHECKSUM_BYTES);
  bytes.writeUint32LE(parts.reduce((sum, part) => (part.length > 0 ? crc32(part, sum) : sum), 0));
  return bytes;
}

function read(file: string, deflate: boolean): object | undefined {
  if (!existsSync(file)) return undefined;
  try {
    const home = homeFor(file, deflate ? 'inflated' : 'read');
    const bytes = home === 'pool' && !deflate ? readShared(file) : readFileSync(file);
    const body = bytes.subarray(HEADER_BYTES);
    if (!bytes.subarray(0, HEADER_BYTES).equals(headerOf([body], deflate))) return undefined;
    const plain = deflate ? inflateRawSync(body, { chunkSize: INFLATED_CHUNK }) : body;
    const value = decode(home === 'pool' && deflate ? inSharedMemory([plain]) : plain);
    settle(home, { file, value, size: plain.length });
    return value;
  } catch {
    // Gone, or written by a runtime with a newer serialisation: either way it is made again.
    return undefined;
  }
}
