import { HEIGHT_STEP } from '../../../src-shared/model/scene';
import {
  NEIGHBOURHOOD,
  STRUCTURE_CELL,
  STRUCTURE_RANGE,
  UPRIGHT,
} from '../../../src-worker/method/alignment/matching-constants';
import type { Structure } from '../../../src-worker/method/alignment/structure';
import { POSITION_STEP } from '../../../src-worker/method/observation/parameters';
import type { Returns } from '../../../src-worker/method/observation/returns';
import { CellTable } from '../../../src-worker/numeric/cell-table';

export function structureOf({ obstacleCount, xyz, height, movable }: Returns): Structure {
  const cells = new CellTable(obstacleCount / 2);
  const sums = new Float64Array(3 * obstacleCount);
  const lowest = new Uint8Array(obstacleCount).fill(255);
  const highest = new Uint8Array(obstacleCount);
  for (let i = 0; i < obstacleCount; i++) {
    const x = xyz[3 * i] * POSITION_STEP;
    const y = xyz[3 * i + 1] * POSITION_STEP;
    if (movable[i] || x * x + y * y > STRUCTURE_RANGE ** 2) continue;
    const cell = cells.add(Math.floor(x / STRUCTURE_CELL), Math.floor(y / STRUCTURE_CELL));
    sums[3 * cell] += x;
    sums[3 * cell + 1] += y;
    sums[3 * cell + 2]++;
    lowest[cell] = Math.min(lowest[cell], height[i]);
    highest[cell] = Math.max(highest[cell], height[i]);
  }
  const upright = new CellTable(cells.size);
  const structure = {
    count: 0,
    x: new Float32Array(cells.size),
    y: new Float32Array(cells.size),
    grip: new Float32Array(3 * cells.size),
  };
  for (let cell = 0; cell < cells.size; cell++) {
    if ((highest[cell] - lowest[cell]) * HEIGHT_STEP < UPRIGHT) continue;
    upright.add(cells.column[cell], cells.row[cell]);
    structure.x[structure.count] = sums[3 * cell] / sums[3 * cell + 2];
    structure.y[structure.count++] = sums[3 * cell + 1] / sums[3 * cell + 2];
  }
  for (let i = 0; i < structure.count; i++) structure.grip.set(gripAt(structure, upright, i), 3 * i);
  const { count, x, y, grip } = structure;
  return { count, x: x.slice(0, count), y: y.slice(0, count), grip: grip.slice(0, 3 * count) };
}

/** A wall holds only across itself, a pole both ways, and foliage hardly at all. */
function gripAt({ x, y }: Structure, cells: CellTable, i: number): number[] {
  let [n, sx, sy, sxx, sxy, syy] = [0, 0, 0, 0, 0, 0];
  for (let row = -NEIGHBOURHOOD; row <= NEIGHBOURHOOD; row++) {
    for (let column = -NEIGHBOURHOOD; column <= NEIGHBOURHOOD; column++) {
      const j = cells.find(cells.column[i] + column, cells.row[i] + row);
      if (j < 0) continue;
      const dx = x[j] - x[i];
      const dy = y[j] - y[i];
      n++;
      sx += dx;
      sy += dy;
      sxx += dx * dx;
      sxy += dx * dy;
      syy += dy * dy;
    }
  }
  const [xx, xy, yy] = [sxx / n - (sx / n) ** 2, sxy / n - (sx * sy) / (n * n), syy / n - (sy / n) ** 2];
  const spread = Math.sqrt(((xx - yy) / 2) ** 2 + xy * xy);
  const [major, minor] = [(xx + yy) / 2 + spread, Math.max(0, (xx + yy) / 2 - spread)];
  const noise = 0.1 ** 2;
  const across = noise / (noise + minor);
  // A lone point may as well be a far wall's sample, which slides with the sensor, so it counts for less than a pole.
  const along = major > 0.05 && major > 5 * minor ? 0 : noise / (noise + major);
  const trust = n === 1 ? 0.3 : 1;
  const angle = Math.atan2(2 * xy, xx - yy) / 2;
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return [
    trust * (along * cos * cos + across * sin * sin),
    trust * (along - across) * cos * sin,
    trust * (along * sin * sin + across * cos * cos),
  ];
}
