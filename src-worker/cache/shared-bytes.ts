import { closeSync, fstatSync, openSync, readSync } from 'node:fs';

export function lengthOf(parts: Uint8Array[]): number {
  return parts.reduce((total, { length }) => total + length, 0);
}

/** A copy of the parts, end to end, that other threads can see. */
export function inSharedMemory(parts: Uint8Array[]): Buffer {
  const shared = Buffer.from(new SharedArrayBuffer(lengthOf(parts)));
  let at = 0;
  for (const part of parts) {
    shared.set(part, at);
    at += part.length;
  }
  return shared;
}

/** As readFileSync, but into shared memory. */
export function readShared(file: string): Buffer {
  const descriptor = openSync(file, 'r');
  try {
    const shared = Buffer.from(new SharedArrayBuffer(fstatSync(descriptor).size));
    return shared.subarray(0, readSync(descriptor, shared));
  } finally {
    closeSync(descriptor);
  }
}
