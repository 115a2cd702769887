/**
 * The Hungarian method, as Jonker and Volgenant's shortest augmenting paths.
 * Pairs as many rows with columns as the finite costs allow, and of those pairings returns the cheapest.
 */
export function assign(cost: readonly ArrayLike<number>[]): [row: number, column: number][] {
  const [rows, columns] = [cost.length, cost[0]?.length ?? 0];
  let span = 1;
  for (const row of cost)
    for (let j = 0; j < columns; j++) if (row[j] < Infinity) span = Math.max(span, Math.abs(row[j]));
  // Dearer than any set of allowed pairs, yet small enough to leave their differences exact.
  const forbidden = 2 * span * (Math.min(rows, columns) + 1);
  const wide = rows <= columns;
  const pairs = wide
    ? matchRows(rows, columns, (i, j) => Math.min(cost[i][j], forbidden))
    : matchRows(columns, rows, (j, i) => Math.min(cost[i][j], forbidden));
  return pairs
    .map((other, k): [number, number] => (wide ? [k, other] : [other, k]))
    .filter(([i, j]) => cost[i][j] < Infinity);
}

/** The column of each row; there are at least as many columns as rows. */
function matchRows(rows: number, columns: number, cost: (row: number, column: number) => number): number[] {
  const columnOf = new Array<number>(rows).fill(-1);
  const rowOf = new Int32Array(columns).fill(-1);
  const price = new Float64Array(columns);
  for (let start = 0; start < rows; start++) {
    const reach = new Float64Array(columns).fill(Infinity);
    const via = new Int32Array(columns);
    const settled = new Uint8Array(columns);
    let [row, base, end] = [start, 0, -1];
    while (row >= 0) {
      end = -1;
      for (let j = 0; j < columns; j++) {
        if (settled[j]) continue;
        const length = base + cost(row, j) - price[j];
        if (length < reach[j]) {
          reach[j] = length;
          via[j] = row;
        }
        if (end < 0 || reach[j] < reach[end]) end = j;
      }
      settled[end] = 1;
      row = rowOf[end];
      if (row >= 0) base = reach[end] - cost(row, end) + price[end];
    }
    for (let j = 0; j < columns; j++) if (settled[j]) price[j] += reach[j] - reach[end];
    while (end >= 0) {
      const owner = via[end];
      rowOf[end] = owner;
      [columnOf[owner], end] = [end, columnOf[owner]];
    }
  }
  return columnOf;
}
