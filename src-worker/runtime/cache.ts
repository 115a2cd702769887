import { LRUCache } from 'lru-cache';
import {
  closeSync,
  existsSync,
  fstatSync,
  mkdirSync,
  openSync,
  readSync,
  renameSync,
  rmSync,
  writeFileSync,
  writevSync,
} from 'node:fs';
import { dirname } from 'node:path';
import { threadId } from 'node:worker_threads';
import { constants, crc32, deflateRawSync, gzipSync, inflateRawSync } from 'node:zlib';
import { sum } from '../../src-shared/statistics';
import { decode, encode } from './encoding';
import type { Loan } from './loan';

/** A stage's result, which may itself be undefined. */
export interface Entry {
  result: unknown;
}

/** A file ends with its encoding's length before any compression, and a checksum of all before that: 4 bytes each. */
const TRAILER_BYTES = 8;
const CHECKSUM_BYTES = 4;

/** Bytes of results that a thread holds: enough for the map about several agents. */
const MEMORY = 40 * 2 ** 20;
const held = new LRUCache<string, Entry>({ maxSize: MEMORY });

/**
 * The files that would still be held if all were. Only one that is read again while it is listed here is held, since
 * what passes by once is collected cheaply, and what was held for a while only by a full collection.
 */
const readLately = new LRUCache<string, true>({ maxSize: MEMORY });

/** Files that were found intact, with their size and time then. A scan is read a dozen times, and need be checked once. */
const checked = new LRUCache<string, string>({ max: 2000 });

/**
 * Undefined if the file is missing or damaged. The caller then computes it, so a run resumes and a cache heals alike.
 * With a `loan`, the result may lie in lent memory.
 */
export function load(file: string, compressed?: boolean, loan?: Loan): Entry | undefined {
  const known = held.get(file);
  if (known || !existsSync(file)) return known;
  try {
    const { bytes, stamp } = read(file, loan);
    if (checked.get(file) !== stamp && !isIntact(bytes)) return undefined;
    checked.set(file, stamp);
    const [body, size] = [bytes.subarray(0, -TRAILER_BYTES), bytes.readUint32LE(bytes.length - TRAILER_BYTES)];
    // One chunk with room to spare is neither followed by a second nor copied.
    const chunkSize = size + constants.Z_MIN_CHUNK;
    const entry = { result: decode(compressed ? inflateRawSync(body, { chunkSize }) : body) };
    if (loan && !compressed) return entry;
    if (compressed || readLately.has(file)) held.set(file, entry, { size });
    else readLately.set(file, true, { size });
    return entry;
  } catch {
    // Removed meanwhile, or written by a newer Node.
    return undefined;
  }
}

/** The file appears whole or not at all, even if several threads store it at once. */
export function store(file: string, result: unknown, compressed?: boolean): void {
  const plain = encode(result);
  const size = Buffer.alloc(TRAILER_BYTES - CHECKSUM_BYTES);
  size.writeUint32LE(lengthOf(plain));
  const parts = [...(compressed ? [deflateRawSync(Buffer.concat(plain), { level: 1 })] : plain), size];
  const partial = `${file}.${process.pid}-${threadId}.partial`;
  try {
    mkdirSync(dirname(file), { recursive: true });
    write(partial, [...parts, checksumOf(parts)]);
    renameSync(partial, file);
  } catch (error) {
    if (existsSync(partial)) rmSync(partial);
    throw error;
  }
}

const lengthOf = (parts: Uint8Array[]): number => sum(parts.map(({ length }) => length));

function read(file: string, loan?: Loan): { bytes: Buffer; stamp: string } {
  const descriptor = openSync(file, 'r');
  try {
    const { size, ctimeMs } = fstatSync(descriptor);
    const bytes = loan?.take(size) ?? Buffer.allocUnsafeSlow(size);
    const length = readSync(descriptor, bytes, 0, size, 0);
    return { bytes: bytes.subarray(0, length), stamp: `${length} ${ctimeMs}` };
  } finally {
    closeSync(descriptor);
  }
}

function write(file: string, parts: Uint8Array[]): void {
  const descriptor = openSync(file, 'w');
  try {
    const written = writevSync(descriptor, parts);
    // A disk that fills up takes a part without complaint, and says why only when it is given the rest.
    if (written < lengthOf(parts)) writeFileSync(descriptor, Buffer.concat(parts).subarray(written));
  } finally {
    closeSync(descriptor);
  }
}

function isIntact(bytes: Buffer): boolean {
  return checksumOf([bytes.subarray(0, -CHECKSUM_BYTES)]).equals(bytes.subarray(-CHECKSUM_BYTES));
}

/** CRC-32. Node 18 has it only in the trailer of a gzip. */
function checksumOf(parts: Uint8Array[]): Buffer {
  if (!crc32) return gzipSync(Buffer.concat(parts), { level: 0 }).subarray(-8, -4);
  const bytes = Buffer.alloc(CHECKSUM_BYTES);
  // Given an empty array, zlib starts the sum again.
  bytes.writeUint32LE(parts.reduce((crc, part) => (part.length > 0 ? crc32(part, crc) : crc), 0));
  return bytes;
}
