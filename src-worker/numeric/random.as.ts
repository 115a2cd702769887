/* The generator of src-shared/random.ts, so that a seed means the same on both sides. */

let state: u32 = 0;

export function seed(value: u32): void {
  state = value;
}

export function randomBits(): u32 {
  state += 0x6d2b79f5;
  let t = (state ^ (state >> 15)) * (1 | state);
  t = (t + (t ^ (t >> 7)) * (61 | t)) ^ t;
  return t ^ (t >> 14);
}

export function uniform(): f64 {
  return <f64>inline.always(randomBits()) * (1.0 / 4294967296.0);
}
