import { P } from '../../../src-shared/grid/background';
import type { DynamicGrid } from '../../../src-shared/grid/layers';
import { THETA } from '../../../src-shared/grid/mass';
import type { MethodSettings } from '../../../src-shared/model/settings';
import type { Random } from '../../../src-shared/random';
import { clamp } from '../../../src-shared/statistics';
import type { FusedFrame } from '../fusion/fused-frame';
import { CellEstimates } from './cell-estimates';
import type { Estimate, GridFilter } from './grid-filter';
import { particleCells, type ParticleCells } from './particle-cells';
import { Particles, STRIDE, VX, VY, WEIGHT, X, Y, type ProcessNoise } from './particles';
import { resample } from './resampling';

const PROCESS_NOISE: ProcessNoise = { position: 0.04, velocity: 0.5 };
/** Probabilities of surviving a step and of being born, and the share of free mass that outlasts a second. */
const SURVIVAL = 0.99;
const BIRTH = 0.02;
const FREE_KEPT = 0.01;
/** Share of its mass that a cell without returns keeps for a second. Else hidden space fills up, and takes the particles. */
const UNSEEN_KEPT = 0.003;
/** Measured masses are scaled by this, so that conflict is never total. */
const TRUST = 0.9;
/** Particles to a unit of occupied mass, the bounds of their number, and new ones for each of them. */
const PARTICLES_PER_MASS = 60;
const [MIN_PARTICLES, MAX_PARTICLES] = [20_000, 300_000];
const BIRTH_SHARE = 0.1;

export interface Masses {
  occupied: number;
  free: number;
}

/** Dempster's rule on {O, F}, and the part of the occupied mass that is newly born. */
export function updateCell(predicted: Masses, measured: Masses): Masses & { born: number } {
  const unknown = 1 - predicted.occupied - predicted.free;
  const agreed = 1 - predicted.occupied * measured.free - predicted.free * measured.occupied;
  const occupied = (predicted.occupied * (1 - measured.free) + unknown * measured.occupied) / agreed;
  const free = (predicted.free * (1 - measured.occupied) + unknown * measured.free) / agreed;
  const birth = measured.occupied > 0 ? BIRTH * (1 - predicted.occupied) : 0;
  return { occupied, free, born: birth && (occupied * birth) / (predicted.occupied + birth) };
}

/**
 * The Dempster–Shafer probability hypothesis density filter (Nuss et al., 2018), in which particles carry all
 * occupancy. It visits only cells that are occupied or hold particles, so it recalls free mass from the last frame.
 */
export class DsPhdFilter implements GridFilter {
  /** After the latest step. */
  particles = new Particles();
  private spare = new Particles();
  private previous?: FusedFrame;

  constructor(
    private readonly settings: MethodSettings,
    private readonly random: Random,
  ) {}

  step(frame: FusedFrame, dt: number, wanted: Estimate): DynamicGrid {
    const { particles } = this;
    particles.move(dt, PROCESS_NOISE, this.random);
    const where = particleCells(frame, particles);
    const estimates = new CellEstimates(where, particles);
    const { size } = where.cells;
    const [predicted, occupied, free, born, scale] = Array.from({ length: 5 }, () => new Float32Array(size));
    const freeKept = TRUST * FREE_KEPT ** Math.abs(dt);
    const unseenKept = UNSEEN_KEPT ** Math.abs(dt);
    let total = 0;
    for (let cell = 0; cell < size; cell++) {
      const [column, row] = [where.cells.column[cell], where.cells.row[cell]];
      const isMeasured = cell < where.measured.length;
      const state = isMeasured ? THETA : frame.map.stateAt(column, row);
      if (state !== P && state !== THETA) continue;
      const [x, y] = [(column + 0.5) * this.settings.cellSize, (row + 0.5) * this.settings.cellSize];
      const arrived = estimates.weightIn(cell);
      predicted[cell] = SURVIVAL * Math.min(1, arrived);
      const kept = isMeasured ? 1 : unseenKept;
      const masses = updateCell(
        {
          occupied: predicted[cell],
          free: Math.min(freeKept * (this.previous?.freeAt(x, y) ?? 0), 1 - predicted[cell]),
        },
        isMeasured
          ? { occupied: TRUST * frame.occupiedAt(where.measured[cell]), free: 0 }
          : { occupied: 0, free: TRUST * frame.freeAt(x, y) },
      );
      occupied[cell] = kept * masses.occupied;
      free[cell] = masses.free;
      born[cell] = masses.born;
      scale[cell] = arrived > 0 ? (occupied[cell] - masses.born) / arrived : 0;
      total += occupied[cell];
    }
    const grid = wanted === 'predicted' ? estimates.toGrid(predicted) : estimates.toGrid(occupied, free);

    for (let i = 0; i < particles.count; i++) particles.data[STRIDE * i + WEIGHT] *= scale[where.cellOf[i]];
    const count = Math.round(clamp(PARTICLES_PER_MASS * total, MIN_PARTICLES, MAX_PARTICLES));
    this.giveBirth(where, born, BIRTH_SHARE * count);
    this.resampleAll(count, total);
    this.previous = frame;
    return grid;
  }

  /** About `count` particles, shared among the cells by their born mass; a cell with any gets at least one. */
  private giveBirth({ cells, measured }: ParticleCells, born: Float32Array, count: number): void {
    const { cellSize, maxSpeed } = this.settings;
    const perMass = count / born.reduce((total, mass) => total + mass, 0);
    this.particles.reserve(Math.ceil(count) + measured.length + 1);
    for (let cell = 0; cell < measured.length; cell++) {
      const own = Math.ceil(born[cell] * perMass);
      const [x, y] = [cells.column[cell] * cellSize, cells.row[cell] * cellSize];
      for (let k = 0; k < own; k++) this.particles.pushFresh(x, y, cellSize, maxSpeed, born[cell] / own, this.random);
    }
  }

  private resampleAll(count: number, total: number): void {
    const { particles, spare } = this;
    const { data } = particles;
    spare.count = 0;
    spare.reserve(count);
    resample(particles, 0, particles.count, count, this.random, (particle) => {
      const at = STRIDE * particle;
      spare.push(data[at + X], data[at + Y], data[at + VX], data[at + VY], total / count);
    });
    [this.particles, this.spare] = [spare, particles];
  }
}
