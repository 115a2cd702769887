/** Index of the first item at or after `time`, or the length if there is none. Items are in order of time. */
export function firstAtOrAfter(items: readonly { time: number }[], time: number): number {
  let low = 0;
  let high = items.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (items[middle].time < time) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Index of the item nearest to `time`, the earlier of two equally near. Items are in order of time, and not none. */
export function nearestInTime(items: readonly { time: number }[], time: number): number {
  const next = firstAtOrAfter(items, time);
  if (next === 0) return 0;
  return next < items.length && items[next].time - time < time - items[next - 1].time ? next : next - 1;
}

/** The two items to interpolate between at `time`, and how far it is from the first; clamped at both ends. */
export function bracket<T extends { time: number }>(items: readonly T[], time: number): [T, T, number] {
  const next = firstAtOrAfter(items, time);
  const a = items[Math.max(0, next - 1)];
  const b = items[Math.min(items.length - 1, next)];
  return [a, b, b.time > a.time ? (time - a.time) / (b.time - a.time) : 0];
}
