import { LRUCache } from 'lru-cache';
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import { threadId } from 'node:worker_threads';
import { crc32, deflateRawSync, gzipSync, inflateRawSync } from 'node:zlib';

/** A stage's result, which may itself be undefined. */
export interface Entry {
  result: unknown;
}

const CHECKSUM_BYTES = 4;

/** What a thread used lately. Compressed results cost most to read again, so the others must not push them out. */
const RECENT = {
  plain: new LRUCache<string, Entry>({ maxSize: 64 * 2 ** 20 }),
  compressed: new LRUCache<string, Entry>({ maxSize: 24 * 2 ** 20 }),
};

/** Once memory is full, one plain result in so many takes the place of an older one. */
const ADMISSION = 16;
let offered = 0;

/** Stages go through all scans again and again. If each pushed out the oldest, none would be there on the next round. */
function remember(file: string, entry: Entry, size: number, compressed?: boolean): void {
  const memory = recent(compressed);
  if (compressed || memory.calculatedSize + size <= memory.maxSize || ++offered % ADMISSION === 0)
    memory.set(file, entry, { size });
}

/** A thread that has stored this much works on a recording that memory cannot hold, and from then on keeps little. */
const LONG_RUN_BYTES = 128 * 2 ** 20;
const LONG_RUN_MEMORY = 16 * 2 ** 20;
let stored = 0;

const recent = (compressed?: boolean): LRUCache<string, Entry> => RECENT[compressed ? 'compressed' : 'plain'];

/** Undefined if the file is missing or damaged. The caller then computes it, so a run resumes and a cache heals alike. */
export function load(file: string, compressed?: boolean): Entry | undefined {
  const known = recent(compressed).get(file);
  if (known || !existsSync(file)) return known;
  try {
    const bytes = readFileSync(file);
    const body = bytes.subarray(0, -CHECKSUM_BYTES);
    if (!checksumOf(body).equals(bytes.subarray(-CHECKSUM_BYTES))) return undefined;
    const plain = compressed ? inflateRawSync(body) : body;
    const entry = { result: deserialize(plain) };
    remember(file, entry, plain.length, compressed);
    return entry;
  } catch {
    // Removed meanwhile, or written by a newer Node.
    return undefined;
  }
}

/** The file appears whole or not at all, even if several threads store it at once. */
export function store(file: string, result: unknown, compressed?: boolean): void {
  const plain = serialize(result);
  const body = compressed ? deflateRawSync(plain, { level: 1 }) : plain;
  const partial = `${file}.${process.pid}-${threadId}.partial`;
  try {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(partial, body);
    writeFileSync(partial, checksumOf(body), { flag: 'a' });
    renameSync(partial, file);
  } catch (error) {
    if (existsSync(partial)) rmSync(partial);
    throw error;
  }
  if (!compressed && (stored += plain.length) > LONG_RUN_BYTES && RECENT.plain.maxSize > LONG_RUN_MEMORY)
    RECENT.plain = new LRUCache({ maxSize: LONG_RUN_MEMORY });
  remember(file, { result }, plain.length, compressed);
}

/** CRC-32. Node 18 has it only in the trailer of a gzip. */
function checksumOf(body: Buffer): Buffer {
  if (!crc32) return gzipSync(body, { level: 0 }).subarray(-8, -4);
  const bytes = Buffer.alloc(CHECKSUM_BYTES);
  bytes.writeUint32LE(crc32(body));
  return bytes;
}
