/** At most so many of the items, evenly spread. */
export function evenly<T>(items: T[], most: number): T[] {
  if (items.length <= most) return items;
  return Array.from({ length: most }, (_, k) => items[Math.floor(((k + 0.5) * items.length) / most)]);
}

/** The first item with the least cost. There must be one. */
export function cheapest<T>(items: readonly T[], costOf: (item: T) => number): T {
  const costs = items.map(costOf);
  return items[costs.reduce((best, cost, k) => (cost < costs[best] ? k : best), 0)];
}

/** The runs of consecutive numbers from `first` to `last` that pass the test, both ends included. */
export function runsOf(first: number, last: number, test: (k: number) => boolean): { first: number; last: number }[] {
  const runs: { first: number; last: number }[] = [];
  for (let k = first; k <= last; k++) {
    if (!test(k)) continue;
    if (runs.at(-1)?.last === k - 1) runs[runs.length - 1].last = k;
    else runs.push({ first: k, last: k });
  }
  return runs;
}
