import type { DynamicGrid } from '../../../src-shared/grid/layers';
import type { Settings } from '../../../src-shared/model/settings';
import type { Random } from '../../../src-shared/random';
import { DynamicGridBuilder, M_D, MASS_COUNT, type Estimate } from '../../../src-worker/method/dynamics/grid-filter';
import {
  BIRTHS,
  ETA,
  FRESH,
  KAPPA,
  MAP_PRIOR,
  MAX_PARTICLES,
  REPORTED_MASS,
} from '../../../src-worker/method/dynamics/parameters';
import {
  PROCESS_NOISE,
  type OccupiedCells,
  type ParticleGrid,
} from '../../../src-worker/method/dynamics/particle-grid';
import { Particles, STRIDE, VX, VY, WEIGHT, X, Y } from '../../../src-worker/method/dynamics/particles';
import { resample } from '../../../src-worker/method/dynamics/resampling';
import { FIXED, SETTLED } from '../../../src-worker/method/fusion/cell-kinds';
import { CellTable, type Cells } from '../../../src-worker/numeric/cell-table';
import { sortByGroup } from '../../../src-worker/numeric/grouping';
import { CellMemory } from './cell-memory';
import { predictMasses, setPassable, updateMasses } from './evidential-masses';

/** Takes over the `random` numbers. */
export type ParticleGridFactory = (settings: Pick<Settings, 'cellSize' | 'maxSpeed'>, random: Random) => ParticleGrid;

export const particleGrid: ParticleGridFactory = (settings, random) => new PlainParticleGrid(settings, random);

/** Where the particles are after a prediction. */
interface Arrivals extends ReturnType<typeof sortByGroup> {
  occupied: OccupiedCells;
  /** The occupied cells first. */
  cells: CellTable;
  /** Numbers of the other cells that are visited. */
  entered: number[];
}

class PlainParticleGrid implements ParticleGrid {
  private particles = new Particles();
  private spare = new Particles();
  private readonly newborn = new Particles();
  private readonly memory = new CellMemory();
  private readonly masses = new Float32Array(MASS_COUNT);
  private arrivals!: Arrivals;
  private steps = 1;

  constructor(
    private readonly settings: Pick<Settings, 'cellSize' | 'maxSpeed'>,
    private readonly random: Random,
  ) {}

  predict(dt: number, occupied: OccupiedCells): Cells {
    const { particles, newborn } = this;
    particles.move(dt, PROCESS_NOISE, this.random);
    newborn.move(dt, PROCESS_NOISE, this.random);
    const cells = CellTable.of(occupied);
    const perMetre = 1 / this.settings.cellSize;
    const placeOf = ({ data }: Particles, i: number): [number, number] => [
      Math.floor(data[STRIDE * i + X] * perMetre),
      Math.floor(data[STRIDE * i + Y] * perMetre),
    ];
    // A newborn's velocity is a guess, and most guesses are wrong: it lives only if it lands on an occupied cell.
    particles.reserve(newborn.count);
    for (let i = 0; i < newborn.count; i++) {
      if (cells.find(...placeOf(newborn, i)) >= 0) particles.pushCopy(newborn, i, newborn.data[STRIDE * i + WEIGHT]);
    }
    newborn.count = 0;
    const cellOf = new Int32Array(particles.count).map((_, i) => cells.add(...placeOf(particles, i)));
    const entered: number[] = [];
    this.arrivals = { occupied, cells, entered, ...sortByGroup(cellOf, particles.count, cells.size) };
    for (let cell = occupied.kind.length; cell < cells.size; cell++) {
      if (this.sumsIn(cell).weight * MAX_PARTICLES >= 1) entered.push(cell);
    }
    return {
      column: Int32Array.from(entered, (cell) => cells.column[cell]),
      row: Int32Array.from(entered, (cell) => cells.row[cell]),
    };
  }

  update(free: Float64Array, wanted: Estimate): DynamicGrid {
    const { occupied, cells, entered } = this.arrivals;
    const { masses, memory } = this;
    const result = new DynamicGridBuilder(cells.size);
    occupied.kind.forEach((kind, cell) => {
      if (kind === FIXED) return;
      memory.recall(cells.column[cell], cells.row[cell], kind === SETTLED ? 0 : MAP_PRIOR, this.steps, masses);
      this.visit(cell, occupied.mass[cell], 0, wanted, result);
      memory.store(cells.column[cell], cells.row[cell], this.steps, masses);
    });
    entered.forEach((cell, k) => {
      if (Number.isNaN(free[k])) return;
      setPassable(masses, MAP_PRIOR);
      this.visit(cell, 0, free[k], wanted, result);
    });
    [this.particles, this.spare] = [this.spare, this.particles];
    this.spare.count = 0;
    this.steps++;
    return result.build();
  }

  snapshot(): Float32Array {
    return this.particles.data.slice(0, STRIDE * this.particles.count);
  }

  /** Takes `masses` through the step, reports them, and gives the cell its next particles. */
  private visit(cell: number, occupied: number, free: number, wanted: Estimate, result: DynamicGridBuilder): void {
    const { masses, random, spare, newborn, particles } = this;
    const { cells, start, order } = this.arrivals;
    const { kind } = this.arrivals.occupied;
    const [column, row, arrived] = [cells.column[cell], cells.row[cell], start[cell + 1] - start[cell]];
    const { weight, vx, vy } = this.sumsIn(cell);
    const report = (estimate: Estimate): void => {
      if (estimate === wanted && (cell < kind.length || masses[M_D] > REPORTED_MASS))
        result.add(column, row, masses, 0, vx / weight, vy / weight);
    };
    predictMasses(masses, weight);
    report('predicted');
    const crowding = Math.sqrt(Math.min(1, arrived / MAX_PARTICLES));
    const unclassified = updateMasses(masses, ETA * occupied, ETA * free, crowding);
    report('filtered');

    const count = Math.floor(
      Math.min(MAX_PARTICLES, Math.max((masses[M_D] + unclassified) * MAX_PARTICLES, KAPPA * arrived)),
    );
    // In a settled cell nothing new appears: what waits there has brought its particles along.
    if (count === 0 || (kind[cell] === SETTLED && weight === 0)) return;
    const share = masses[M_D] / count;
    const fresh = weight > 0 ? Math.floor(FRESH * Math.max(0, count - arrived) + random.uniform()) : count;
    spare.reserve(count);
    newborn.reserve(BIRTHS * fresh);
    const keep = (particle: number): void => spare.pushCopy(particles, particle, share);
    resample(particles, start[cell], start[cell + 1], count - fresh, random, keep, order);
    const { cellSize, maxSpeed } = this.settings;
    for (let k = 0; k < BIRTHS * fresh; k++)
      newborn.pushFresh(column * cellSize, row * cellSize, cellSize, maxSpeed, share / BIRTHS, random);
  }

  /** Of the weights of the cell's particles, and of their weighted velocities. */
  private sumsIn(cell: number): { weight: number; vx: number; vy: number } {
    const { start, order } = this.arrivals;
    const { data } = this.particles;
    const sums = { weight: 0, vx: 0, vy: 0 };
    for (let k = start[cell]; k < start[cell + 1]; k++) {
      const particle = STRIDE * order[k];
      sums.weight += data[particle + WEIGHT];
      sums.vx += data[particle + WEIGHT] * data[particle + VX];
      sums.vy += data[particle + WEIGHT] * data[particle + VY];
    }
    return sums;
  }
}
