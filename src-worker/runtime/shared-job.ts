import { randomUUID } from 'node:crypto';
import { deserialize, serialize } from 'node:v8';
import type { Job } from './cached-run';

/** A job in shared memory. It lists every scan, so copying it for each task would cost the square of the length. */
export interface SharedJob {
  id: string;
  bytes: Uint8Array;
}

export function shareJob(job: Job): SharedJob {
  const serialised = serialize(job);
  const bytes = new Uint8Array(new SharedArrayBuffer(serialised.length));
  bytes.set(serialised);
  return { id: randomUUID(), bytes };
}

export function readJob({ bytes }: SharedJob): Job {
  return deserialize(Buffer.from(bytes));
}
