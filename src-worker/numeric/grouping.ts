/** Sorts the numbers of `count` items by their group; group g's lie from `start[g]` to `start[g + 1]`. -1 is none. */
export function sortByGroup(
  groupOf: Int32Array | Int16Array,
  count: number,
  groups: number,
): { start: Int32Array; order: Int32Array } {
  const start = new Int32Array(groups + 2);
  for (let i = 0; i < count; i++) if (groupOf[i] >= 0) start[groupOf[i] + 2]++;
  for (let group = 2; group < start.length; group++) start[group] += start[group - 1];
  const order = new Int32Array(start[groups + 1]);
  for (let i = 0; i < count; i++) if (groupOf[i] >= 0) order[start[groupOf[i] + 1]++] = i;
  return { start, order };
}
