import { LRUCache } from 'lru-cache';
import { createHash } from 'node:crypto';
import { appendFileSync, existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import { threadId } from 'node:worker_threads';
import { deflateRawSync, inflateRawSync } from 'node:zlib';

/** Raise it when a stage's output changes: files of other versions then fail their checksum and are made again. */
export const CACHE_VERSION = 1;

/** A SHA-1 of all that follows, a byte that says whether the body is deflated, and padding that aligns the body. */
const CHECKSUM_BYTES = 20;
const HEADER_BYTES = 24;

const recent = new LRUCache<string, object>({ maxSize: 128 * 2 ** 20 });

/**
 * The value kept in `file`. If the file is missing or damaged, the value is computed and stored first, so a stage
 * resumes, and a cleared cache heals, by the same path. Values are shared: never change one.
 */
export async function cached<T extends object>(
  file: string,
  compute: () => Promise<T>,
  { deflate = false } = {},
): Promise<T> {
  const known = recent.get(file) ?? read(file);
  if (known) return known as T;
  const value = await compute();
  store(file, value, deflate);
  return value;
}

function store(file: string, value: object, deflate: boolean): void {
  const plain = serialize(value);
  const body = deflate ? deflateRawSync(plain, { level: 1 }) : plain;
  const flags = Buffer.from([Number(deflate), 0, 0, 0]);
  const partial = `${file}.${process.pid}-${threadId}.partial`;
  try {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(partial, Buffer.concat([checksum(flags, body), flags]));
    appendFileSync(partial, body);
    renameSync(partial, file);
  } catch (error) {
    if (existsSync(partial)) rmSync(partial);
    throw error;
  }
  recent.set(file, value, { size: plain.length });
}

function checksum(flags: Buffer, body: Buffer): Buffer {
  return createHash('sha1').update(String(CACHE_VERSION)).update(flags).update(body).digest();
}

function read(file: string): object | undefined {
  try {
    const bytes = readFileSync(file);
    const [flags, body] = [bytes.subarray(CHECKSUM_BYTES, HEADER_BYTES), bytes.subarray(HEADER_BYTES)];
    if (!checksum(flags, body).equals(bytes.subarray(0, CHECKSUM_BYTES))) return undefined;
    const plain = flags[0] ? inflateRawSync(body, { chunkSize: 2 ** 20 }) : body;
    const value = deserialize(plain) as object;
    recent.set(file, value, { size: plain.length });
    return value;
  } catch {
    // Missing, or written by a runtime with a newer serialisation: either way it is made again.
    return undefined;
  }
}
