import { LRUCache } from 'lru-cache';
import { randomUUID } from 'node:crypto';
import { deserialize, serialize } from 'node:v8';
import type { Plan } from './plan';

/** A plan in shared memory. It lists every scan, so copying it for each task would cost the square of the length. */
export interface PackedPlan {
  id: string;
  bytes: Uint8Array;
}

const unpacked = new LRUCache<string, Plan>({ max: 2 });

export function packPlan(plan: Plan): PackedPlan {
  const serialised = serialize(plan);
  const bytes = new Uint8Array(new SharedArrayBuffer(serialised.length));
  bytes.set(serialised);
  return { id: randomUUID(), bytes };
}

export function unpackPlan({ id, bytes }: PackedPlan): Plan {
  const plan = unpacked.get(id) ?? (deserialize(Buffer.from(bytes)) as Plan);
  unpacked.set(id, plan);
  return plan;
}
