import { i32At, setI32 } from './memory.as';

/** Returns what the element was before. */
export function increment(array: usize, i: i32): i32 {
  const before = i32At(array, i);
  setI32(array, i, before + 1);
  return before;
}

/** Turns the groups' sizes, two places on, into their starts, one place on. Filling the groups moves those into place. */
export function accumulate(starts: usize, groups: i32): void {
  for (let k = 2; k < groups + 2; k++) setI32(starts, k, i32At(starts, k) + i32At(starts, k - 1));
}
