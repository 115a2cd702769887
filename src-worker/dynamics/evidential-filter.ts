import { P } from '../../src-shared/grid/background';
import type { DynamicGrid } from '../../src-shared/grid/layers';
import { D, O, THETA } from '../../src-shared/grid/mass';
import type { Settings } from '../../src-shared/model/settings';
import type { Random } from '../../src-shared/random';
import type { FusedFrame } from '../fusion/fused-frame';
import { CellTable } from '../numeric/cell-table';
import { sortByGroup } from '../numeric/grouping';
import { predictMasses, updateMasses } from './evidential-masses';
import {
  DynamicGridBuilder,
  M_D,
  M_F,
  M_FD,
  M_S,
  M_SD,
  MASS_COUNT,
  type Estimate,
  type GridFilter,
} from './grid-filter';
import { particleCells, type ParticleCells } from './particle-cells';
import { Particles, STRIDE, VX, VY, WEIGHT, type ProcessNoise } from './particles';
import { resample } from './resampling';

export const PROCESS_NOISE: ProcessNoise = { position: 0.05, velocity: 0.4 };
/** Per cell. */
const MAX_PARTICLES = 40;
/** Measurement masses are scaled by this, since successive scans err alike. */
const ETA = 0.5;
/** Share of its particles that a cell keeps, whatever its mass. */
const KAPPA = 0.5;
/** Share of a cell's added particles that are drawn afresh rather than copied. */
const FRESH = 0.1;
/** Passable mass that a cell starts with where the background map calls it passable. */
const MAP_PRIOR = 0.8;
/** A cell without particles or a measurement is forgotten when its occupied mass is below this. */
const FORGOTTEN = 0.15;
/** An unmeasured cell is reported if its dynamic mass is above this. */
const REPORTED_MASS = 0.1;

/**
 * The evidential particle grid on {F, S, D}. It holds only cells that are occupied, hold particles or were occupied
 * lately; the background map is the prior of all others, and its static cells are never entered.
 */
export class EvidentialFilter implements GridFilter {
  /** After the latest step. */
  particles = new Particles();
  private spare = new Particles();
  private cells = new CellTable();
  private masses = new Float32Array(0);
  private previous?: FusedFrame;

  constructor(
    private readonly settings: Settings,
    private readonly random: Random,
  ) {}

  step(frame: FusedFrame, dt: number, wanted: Estimate): DynamicGrid {
    this.particles.move(dt, PROCESS_NOISE, this.random);
    const { cells, measured, cellOf } = this.activeCells(frame);
    const { start, order } = sortByGroup(cellOf, this.particles.count, cells.size);
    const masses = new Float32Array(MASS_COUNT * cells.size);
    const result = new DynamicGridBuilder(cells.size);
    const { data } = this.particles;
    const { cellSize } = this.settings;
    this.spare.count = 0;
    let share = 0;
    const keep = (particle: number): void => this.spare.pushCopy(this.particles, particle, share);
    for (let cell = 0; cell < cells.size; cell++) {
      const column = cells.column[cell];
      const row = cells.row[cell];
      const at = MASS_COUNT * cell;
      const isMeasured = cell < measured.length;
      const arrived = start[cell + 1] - start[cell];
      // Most fresh particles go astray. One that is alone and light would die here whatever the cell holds.
      if (
        !isMeasured &&
        arrived === 1 &&
        data[STRIDE * order[start[cell]] + WEIGHT] * MAX_PARTICLES < 1 &&
        this.cells.find(column, row) < 0
      )
        continue;
      const dwelling = isMeasured && frame.dwelling[measured[cell]] === 1;
      if (!this.recall(frame, column, row, dwelling ? O : isMeasured ? frame.set[measured[cell]] : 0, masses, at))
        continue;

      let weight = 0;
      let vx = 0;
      let vy = 0;
      for (let k = start[cell]; k < start[cell + 1]; k++) {
        const particle = STRIDE * order[k];
        weight += data[particle + WEIGHT];
        vx += data[particle + WEIGHT] * data[particle + VX];
        vy += data[particle + WEIGHT] * data[particle + VY];
      }
      predictMasses(masses, at, weight);
      if (wanted === 'predicted' && (isMeasured || masses[at + M_D] > REPORTED_MASS)) {
        result.add(column, row, masses, at, vx / weight, vy / weight);
      }

      const occupied = isMeasured ? ETA * frame.occupiedAt(measured[cell]) : 0;
      const free = isMeasured ? 0 : ETA * frame.freeAt((column + 0.5) * cellSize, (row + 0.5) * cellSize);
      const unclassified = updateMasses(masses, at, occupied, free, Math.sqrt(Math.min(1, arrived / MAX_PARTICLES)));
      if (wanted === 'filtered' && (isMeasured || masses[at + M_D] > REPORTED_MASS)) {
        result.add(column, row, masses, at, vx / weight, vy / weight);
      }

      const count = Math.floor(
        Math.min(MAX_PARTICLES, Math.max((masses[at + M_D] + unclassified) * MAX_PARTICLES, KAPPA * arrived)),
      );
      // Where returns dwell, nothing new appears: what waits there has brought its particles along.
      if (count === 0 || (dwelling && weight === 0)) continue;
      share = masses[at + M_D] / count;
      const fresh = weight > 0 ? Math.floor(FRESH * Math.max(0, count - arrived) + this.random.uniform()) : count;
      this.spare.reserve(count);
      resample(this.particles, start[cell], start[cell + 1], count - fresh, this.random, keep, order);
      for (let k = 0; k < fresh; k++) {
        this.spare.pushFresh(column * cellSize, row * cellSize, cellSize, this.settings.maxSpeed, share, this.random);
      }
    }
    [this.particles, this.spare] = [this.spare, this.particles];
    [this.cells, this.masses, this.previous] = [cells, masses, frame];
    return result.build();
  }

  /** With those that were occupied lately. */
  private activeCells(frame: FusedFrame): ParticleCells {
    const { cells, measured, cellOf } = particleCells(frame, this.particles);
    for (let cell = 0; cell < this.cells.size; cell++) {
      const occupied = this.masses[MASS_COUNT * cell + M_S] + this.masses[MASS_COUNT * cell + M_SD];
      if (occupied > FORGOTTEN) cells.add(this.cells.column[cell], this.cells.row[cell]);
    }
    return { cells, measured, cellOf };
  }

  /** Writes a cell's masses of the last step, or its prior. False for the map's static cells, where particles die. */
  private recall(
    frame: FusedFrame,
    column: number,
    row: number,
    fusedSet: number,
    masses: Float32Array,
    at: number,
  ): boolean {
    const state = fusedSet === 0 ? frame.map.stateAt(column, row) : fusedSet === D ? P : THETA;
    if (state !== P && state !== THETA) return false;
    const known = this.cells.find(column, row);
    if (known >= 0) {
      for (let k = 0; k < MASS_COUNT; k++) masses[at + k] = this.masses[MASS_COUNT * known + k];
    } else if (state === P) {
      masses[at + M_FD] = MAP_PRIOR;
    } else if (fusedSet !== 0 && this.previous) {
      const { cellSize } = this.settings;
      masses[at + M_F] = ETA * this.previous.freeAt((column + 0.5) * cellSize, (row + 0.5) * cellSize);
    }
    return true;
  }
}
