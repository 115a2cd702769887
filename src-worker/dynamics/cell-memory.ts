import { CellTable } from '../numeric/cell-table';
import { predictMasses } from './evidential-masses';
import { M_FD, MASS_COUNT } from './grid-filter';

/** Steps after which a cell that may be passable, and that nothing has entered, is back at its prior. */
const PASSABLE_MEMORY = 4;

/** The masses of the cells that a filter has visited. A cell is brought up to date only when it is visited again. */
export class CellMemory {
  private readonly cells = new CellTable(1 << 14);
  private masses = new Float32Array(MASS_COUNT << 14);
  private visited = new Int32Array(1 << 14);

  /** Writes the cell's masses as they were before `step`. `passable` is its prior's mass on {F, D}. */
  recall(column: number, row: number, passable: number, step: number, masses: Float32Array): void {
    const cell = this.cells.find(column, row);
    const missed = cell < 0 ? 0 : step - 1 - this.visited[cell];
    const isKnown = cell >= 0 && (passable === 0 || missed <= PASSABLE_MEMORY);
    for (let k = 0; k < MASS_COUNT; k++) masses[k] = isKnown ? this.masses[MASS_COUNT * cell + k] : 0;
    if (!isKnown) masses[M_FD] = passable;
    else if (missed > 0) predictMasses(masses, 0, missed);
  }

  store(column: number, row: number, step: number, masses: Float32Array): void {
    const cell = this.cells.add(column, row);
    if (cell === this.visited.length) this.grow();
    this.visited[cell] = step;
    for (let k = 0; k < MASS_COUNT; k++) this.masses[MASS_COUNT * cell + k] = masses[k];
  }

  private grow(): void {
    const { masses, visited } = this;
    this.masses = new Float32Array(2 * masses.length);
    this.visited = new Int32Array(2 * visited.length);
    this.masses.set(masses);
    this.visited.set(visited);
  }
}
