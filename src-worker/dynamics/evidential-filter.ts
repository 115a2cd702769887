import type { DynamicGrid } from '../../src-shared/grid/layers';
import type { Settings } from '../../src-shared/model/settings';
import type { Random } from '../../src-shared/random';
import { mayMove, type FusedFrame } from '../fusion/fused-frame';
import { sortByGroup } from '../numeric/grouping';
import { CellMemory } from './cell-memory';
import { predictMasses, setPassable, updateMasses } from './evidential-masses';
import { DynamicGridBuilder, M_D, MASS_COUNT, type Estimate, type GridFilter } from './grid-filter';
import { particleCells } from './particle-cells';
import { Particles, STRIDE, VX, VY, WEIGHT, X, Y, type ProcessNoise } from './particles';
import { resample } from './resampling';

export const PROCESS_NOISE: ProcessNoise = { position: 0.05, velocity: 0.6 };
/** Per cell. */
const MAX_PARTICLES = 16;
/** Measurement masses are scaled by this, since successive scans err alike. */
const ETA = 0.5;
/** Share of its particles that a cell keeps, whatever its mass. */
const KAPPA = 0.5;
/** Share of a cell's added particles that are drawn afresh rather than copied. */
const FRESH = 0.1;
/** Newborn particles drawn for each that is wanted, at a share of its weight: few of them live. */
const BIRTHS = 2;
/** The prior mass on {F, D} of a cell in which, by the map, nothing stays for long. */
const MAP_PRIOR = 0.8;
/** An unmeasured cell is reported if its dynamic mass is above this. */
const REPORTED_MASS = 0.1;

/**
 * The evidential particle grid on {F, S, D}. It visits only cells that are occupied or hold particles; the background
 * map is the prior of all others, and its static cells are never entered.
 */
export class EvidentialFilter implements GridFilter {
  /** After the latest step, without those just born. */
  particles = new Particles();
  private spare = new Particles();
  private readonly newborn = new Particles();
  private readonly memory = new CellMemory();
  private steps = 1;

  constructor(
    private readonly settings: Settings,
    private readonly random: Random,
  ) {}

  step(frame: FusedFrame, dt: number, wanted: Estimate): DynamicGrid {
    this.particles.move(dt, PROCESS_NOISE, this.random);
    this.newborn.move(dt, PROCESS_NOISE, this.random);
    this.admitNewborn(frame);
    this.newborn.count = 0;
    const { cells, measured, cellOf } = particleCells(frame, this.particles);
    const { start, order } = sortByGroup(cellOf, this.particles.count, cells.size);
    const masses = new Float32Array(MASS_COUNT);
    const result = new DynamicGridBuilder(cells.size);
    const { data } = this.particles;
    const { cellSize, maxSpeed } = this.settings;
    let share = 0;
    const keep = (particle: number): void => this.spare.pushCopy(this.particles, particle, share);
    for (let cell = 0; cell < cells.size; cell++) {
      let weight = 0;
      let vx = 0;
      let vy = 0;
      for (let k = start[cell]; k < start[cell + 1]; k++) {
        const particle = STRIDE * order[k];
        weight += data[particle + WEIGHT];
        vx += data[particle + WEIGHT] * data[particle + VX];
        vy += data[particle + WEIGHT] * data[particle + VY];
      }
      const isMeasured = cell < measured.length;
      // Too light to be worth one particle.
      if (!isMeasured && weight * MAX_PARTICLES < 1) continue;
      const column = cells.column[cell];
      const row = cells.row[cell];
      if (!isMeasured && !mayMove(frame.map.stateAt(column, row))) continue;
      const isSettled = isMeasured && frame.isSettled(measured[cell]);
      if (isMeasured) this.memory.recall(column, row, isSettled ? 0 : MAP_PRIOR, this.steps, masses);
      else setPassable(masses, MAP_PRIOR);

      predictMasses(masses, weight);
      if (wanted === 'predicted' && (isMeasured || masses[M_D] > REPORTED_MASS))
        result.add(column, row, masses, 0, vx / weight, vy / weight);
      const arrived = start[cell + 1] - start[cell];
      const occupied = isMeasured ? ETA * frame.occupiedAt(measured[cell]) : 0;
      const free = isMeasured ? 0 : ETA * frame.freeAt((column + 0.5) * cellSize, (row + 0.5) * cellSize);
      const unclassified = updateMasses(masses, occupied, free, Math.sqrt(Math.min(1, arrived / MAX_PARTICLES)));
      if (wanted === 'filtered' && (isMeasured || masses[M_D] > REPORTED_MASS))
        result.add(column, row, masses, 0, vx / weight, vy / weight);
      if (isMeasured) this.memory.store(column, row, this.steps, masses);

      const count = Math.floor(
        Math.min(MAX_PARTICLES, Math.max((masses[M_D] + unclassified) * MAX_PARTICLES, KAPPA * arrived)),
      );
      // In a settled cell nothing new appears: what waits there has brought its particles along.
      if (count === 0 || (isSettled && weight === 0)) continue;
      share = masses[M_D] / count;
      const fresh = weight > 0 ? Math.floor(FRESH * Math.max(0, count - arrived) + this.random.uniform()) : count;
      this.spare.reserve(count);
      this.newborn.reserve(BIRTHS * fresh);
      resample(this.particles, start[cell], start[cell + 1], count - fresh, this.random, keep, order);
      for (let k = 0; k < BIRTHS * fresh; k++)
        this.newborn.pushFresh(column * cellSize, row * cellSize, cellSize, maxSpeed, share / BIRTHS, this.random);
    }
    [this.particles, this.spare] = [this.spare, this.particles];
    this.spare.count = 0;
    this.steps++;
    return result.build();
  }

  /** A newborn's velocity is a guess, and most guesses are wrong: it lives only if it lands on an occupied cell. */
  private admitNewborn(frame: FusedFrame): void {
    const { particles, newborn } = this;
    particles.reserve(newborn.count);
    const perMetre = 1 / this.settings.cellSize;
    const { data } = newborn;
    for (let i = 0; i < newborn.count; i++) {
      const at = STRIDE * i;
      if (frame.cells.find(Math.floor(data[at + X] * perMetre), Math.floor(data[at + Y] * perMetre)) >= 0)
        particles.pushCopy(newborn, i, data[at + WEIGHT]);
    }
  }
}
