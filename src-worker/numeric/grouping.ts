/** Group g's items lie in `order` from `start[g]` to `start[g + 1]`. */
export interface Groups {
  start: Int32Array;
  order: Int32Array;
}

export function membersOf({ start, order }: Groups, group: number): Int32Array {
  return order.subarray(start[group], start[group + 1]);
}

/** Sorts the numbers of `count` items by their group. -1 is none. */
export function sortByGroup(groupOf: Int32Array | Int16Array, count: number, groups: number): Groups {
  const start = new Int32Array(groups + 2);
  for (let i = 0; i < count; i++) if (groupOf[i] >= 0) start[groupOf[i] + 2]++;
  for (let group = 2; group < start.length; group++) start[group] += start[group - 1];
  const order = new Int32Array(start[groups + 1]);
  for (let i = 0; i < count; i++) if (groupOf[i] >= 0) order[start[groupOf[i] + 1]++] = i;
  return { start: start.subarray(0, groups + 1), order };
}
