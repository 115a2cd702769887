import { EPSILON, GAMMA, MEMORY_BITS, PASSABLE_MEMORY } from './parameters';
import { f32At, i32At, scratch, setF32, setI32 } from '../../numeric/memory.as';

/* They work on the masses of one cell at a time. */

let free: f32 = 0;
let still: f32 = 0;
export let dynamic: f32 = 0;
let unclassified: f32 = 0;
let passable: f32 = 0;

export function setPassable(mass: f64): void {
  free = still = dynamic = unclassified = 0;
  passable = <f32>mass;
}

/** For numbers, and without the cost of looking for NaN. */
export function lesser(a: f64, b: f64): f64 {
  return f64x2.extract_lane(f64x2.pmin(f64x2.splat(a), f64x2.splat(b)), 0);
}

export function greater(a: f64, b: f64): f64 {
  return f64x2.extract_lane(f64x2.pmax(f64x2.splat(a), f64x2.splat(b)), 0);
}

export function predictMasses(arriving: f64, steps: i32): void {
  const kept = greater(0, 1 - EPSILON * steps);
  const moved = lesser(kept, arriving);
  const open = (<f64>free + passable) / (1 - <f64>dynamic);
  free = 0;
  dynamic = <f32>(kept * moved * (1 - <f64>still));
  still = <f32>(kept * still);
  unclassified = <f32>(<f64>unclassified * (kept * (1 - moved)));
  passable = <f32>lesser(1 - <f64>still - dynamic - unclassified, kept * (1 - moved) * open);
}

export function updateMasses(seenOccupied: f64, seenFree: f64, crowding: f64): f64 {
  const s = <f64>still;
  const d = <f64>dynamic;
  const u = <f64>unclassified;
  const p = <f64>passable;
  const t = greater(0, 1 - s - d - u - p);
  const unknown = 1 - seenOccupied - seenFree;
  const added = (1 - crowding) * (t + GAMMA * p) * seenOccupied;
  still = <f32>(s * (1 - seenFree / 2) + u * seenOccupied);
  dynamic = <f32>(d * (1 - seenFree) + (crowding * t + (1 - GAMMA * (1 - crowding)) * p) * seenOccupied);
  unclassified = <f32>(u * unknown + added);
  free = <f32>((s / 2 + d + u + p + t) * seenFree);
  passable = <f32>(p * unknown);
  return added;
}

/** In 255ths, rounded down. */
export function writeMasses(at: usize): void {
  store<u8>(at, <i32>(255 * <f64>free));
  store<u8>(at, <i32>(255 * <f64>still), 1);
  store<u8>(at, <i32>(255 * <f64>dynamic), 2);
  store<u8>(at, <i32>(255 * <f64>unclassified), 3);
  store<u8>(at, <i32>(255 * <f64>passable), 4);
}

const SIDE = 1 << MEMORY_BITS;
/** Five masses, then the column, the row and the step. */
const RECORD_BYTES = 32;
let records: usize = 0;

export function startMemory(): void {
  records = (scratch(RECORD_BYTES * (SIDE * SIDE + 1)) + RECORD_BYTES - 1) & -RECORD_BYTES;
}

export function recordOf(column: i32, row: i32): usize {
  const u = (column + 40 * (row >> MEMORY_BITS)) & (SIDE - 1);
  const v = (row + 40 * (column >> MEMORY_BITS)) & (SIDE - 1);
  return records + RECORD_BYTES * ((v >> 3) * 8 * SIDE + 8 * u + (v & 7));
}

export function recall(column: i32, row: i32, prior: f64, step: i32): void {
  const record = recordOf(column, row);
  const missed = step - 1 - i32At(record, 7);
  const isStored = i32At(record, 7) > 0 && i32At(record, 5) == column && i32At(record, 6) == row;
  if (!isStored || (prior > 0 && missed > PASSABLE_MEMORY)) return setPassable(prior);
  free = f32At(record, 0);
  still = f32At(record, 1);
  dynamic = f32At(record, 2);
  unclassified = f32At(record, 3);
  passable = f32At(record, 4);
  if (missed > 0) predictMasses(0, missed);
}

export function remember(column: i32, row: i32, step: i32): void {
  const record = recordOf(column, row);
  setF32(record, 0, free);
  setF32(record, 1, still);
  setF32(record, 2, dynamic);
  setF32(record, 3, unclassified);
  setF32(record, 4, passable);
  setI32(record, 5, column);
  setI32(record, 6, row);
  setI32(record, 7, step);
}
