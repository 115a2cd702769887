import type { CellTable } from './cell-table';
import type { Labelling } from './labelling';

/** Connected-components labelling. Cells are connected if they are at most `reach` columns and rows apart. */
export function connectedComponents(cells: CellTable, reach = 1): Labelling {
  const labels = new Int32Array(cells.size).fill(-1);
  const stack = new Int32Array(cells.size);
  let count = 0;
  for (let seed = 0; seed < cells.size; seed++) {
    if (labels[seed] >= 0) continue;
    labels[seed] = count;
    stack[0] = seed;
    for (let waiting = 1; waiting > 0;) {
      const cell = stack[--waiting];
      for (let row = cells.row[cell] - reach; row <= cells.row[cell] + reach; row++) {
        for (let column = cells.column[cell] - reach; column <= cells.column[cell] + reach; column++) {
          const other = cells.find(column, row);
          if (other < 0 || labels[other] >= 0) continue;
          labels[other] = count;
          stack[waiting++] = other;
        }
      }
    }
    count++;
  }
  return { labels, count };
}
