import type { Point2 } from '../../src-shared/geometry/planar';
import { CellTable } from '../numeric/cell-table';

/** Metres: a column's side, and the height of each of its levels, one bit to a level. */
const COLUMN = 0.15;
const LEVEL = 0.2;

/** A vehicle's body is a closed shell up to this height, in metres; glass lets rays in above it. */
const SILL = 0.55;
/** Higher returns, in metres, are no vehicle's. */
const HIGHEST = 4.6;

/** The returns of the whole recording that fell on one small square of ground. */
export interface Column extends Point2 {
  /** Of what stands on the ground, in metres. */
  top: number;
  groundZ: number;
  /** Its returns, and those of them that lay below SILL, or on something movable. */
  returns: number;
  low: number;
  movable: number;
  /** When it was first and last hit. */
  firstSeen: number;
  lastSeen: number;
}

/** Places of a column's sums. */
const [X, Y, GROUND, LEVELS, TOP, RETURNS, LOW, MOVABLE, FIRST, LAST] = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9];
const SUMS = 10;

/** Gathers returns into columns. */
export class ColumnSums {
  private readonly table = new CellTable(1 << 14);
  private sums = new Float64Array(SUMS << 14);

  /** `above` is the return's height above the ground. */
  add(x: number, y: number, z: number, above: number, movable: number, time: number): void {
    const at = SUMS * this.table.add(Math.floor(x / COLUMN), Math.floor(y / COLUMN));
    if (at === this.sums.length) this.grow();
    const { sums } = this;
    const isFirst = sums[at + RETURNS]++ === 0;
    if (isFirst || time < sums[at + FIRST]) sums[at + FIRST] = time;
    if (isFirst || time > sums[at + LAST]) sums[at + LAST] = time;
    sums[at + X] += x;
    sums[at + Y] += y;
    sums[at + GROUND] += z - above;
    sums[at + LEVELS] |= 1 << (above / LEVEL);
    if (above < HIGHEST && above > sums[at + TOP]) sums[at + TOP] = above;
    if (above < SILL) sums[at + LOW]++;
    sums[at + MOVABLE] += movable;
  }

  /** Branches and signs overhead are cut off at the first gap of a metre; columns with nothing below them go. */
  columns(): Column[] {
    const { sums } = this;
    const gap = (1 << Math.round(1 / LEVEL)) - 1;
    const overhead = Math.round(2.2 / LEVEL);
    const columns: Column[] = [];
    for (let at = 0; at < SUMS * this.table.size; at += SUMS) {
      const levels = sums[at + LEVELS];
      let level = 31 - Math.clz32(levels & ((2 << overhead) - 1));
      if (level < 0) continue;
      while (level < 31 && (levels >>> (level + 1)) & gap) level++;
      const returns = sums[at + RETURNS];
      columns.push({
        x: sums[at + X] / returns,
        y: sums[at + Y] / returns,
        top: Math.max(level * LEVEL, Math.min(sums[at + TOP], (level + 1) * LEVEL)),
        groundZ: sums[at + GROUND] / returns,
        returns,
        low: sums[at + LOW],
        movable: sums[at + MOVABLE],
        firstSeen: sums[at + FIRST],
        lastSeen: sums[at + LAST],
      });
    }
    return columns;
  }

  private grow(): void {
    const { sums } = this;
    this.sums = new Float64Array(2 * sums.length);
    this.sums.set(sums);
  }
}
