import { MEMORY_BITS, PASSABLE_MEMORY } from '../../../src-worker/method/dynamics/parameters';
import { predictMasses, setPassable } from './evidential-masses';
import { MASS_COUNT } from '../../../src-worker/method/dynamics/grid-filter';

const SIDE = 1 << MEMORY_BITS;
/** After its masses, a record holds these. It fills half a cache line. */
const [COLUMN, ROW, STEP] = [5, 6, 7];
const RECORD = 8;

function recordOf(column: number, row: number): number {
  // Each wrap is shifted, so that a long straight wall does not fall on itself.
  const u = (column + 40 * (row >> MEMORY_BITS)) & (SIDE - 1);
  const v = (row + 40 * (column >> MEMORY_BITS)) & (SIDE - 1);
  // Squares of 8 × 8 lie together, so that an object's cells share pages of memory.
  return RECORD * ((v >> 3) * 8 * SIDE + 8 * u + (v & 7));
}

/**
 * The masses of the cells that a filter has met occupied, in fixed memory: a cell that is pushed out by another, far away,
 * starts from its prior again. A cell is brought up to date only when it is next met. Steps count from 1.
 */
export class CellMemory {
  private readonly records = new Float32Array(RECORD * SIDE * SIDE);

  /** Writes the cell's masses as they were before `step`. `passable` is its prior's mass on {F, D}. */
  recall(column: number, row: number, passable: number, step: number, masses: Float32Array): void {
    const { records } = this;
    const at = recordOf(column, row);
    const missed = step - 1 - records[at + STEP];
    const isStored = records[at + STEP] > 0 && records[at + COLUMN] === column && records[at + ROW] === row;
    if (!isStored || (passable > 0 && missed > PASSABLE_MEMORY)) return setPassable(masses, passable);
    for (let k = 0; k < MASS_COUNT; k++) masses[k] = records[at + k];
    if (missed > 0) predictMasses(masses, 0, missed);
  }

  store(column: number, row: number, step: number, masses: Float32Array): void {
    const { records } = this;
    const at = recordOf(column, row);
    for (let k = 0; k < MASS_COUNT; k++) records[at + k] = masses[k];
    records[at + COLUMN] = column;
    records[at + ROW] = row;
    records[at + STEP] = step;
  }
}
