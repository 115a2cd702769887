import type { DynamicGrid } from '../../../../src-shared/grid/layers';
import type { MethodSettings } from '../../../../src-shared/model/settings';
import type { Random } from '../../../../src-shared/random';
import { CellTable } from '../../../numeric/cell-table';
import type { FusedFrame } from '../../fusion/fused-frame';
import { CellEstimates } from '../cell-estimates';
import type { Estimate, GridFilter } from '../grid-filter';
import { particleCells, type ParticleCells } from '../particle-cells';
import { STRIDE, WEIGHT, type ProcessNoise } from '../particles';
import { resample } from '../resampling';
import { giveBirth } from './birth';
import { Channels } from './channels';
import { ATTACHED, OCCUPANCY, Population, SAMPLES } from './population';
import { weigh } from './weighting';

const PROCESS_NOISE: ProcessNoise = { position: 0.04, velocity: 0.5 };
/** A tracklet ends when it has not been observed for this many seconds, or when its support falls below this. */
const MAX_UNSEEN = 0.45;
const MIN_SUPPORT = 0.004;
/** Tracklets that have gathered in one cell beyond this number add nothing. */
const MAX_PER_CELL = 3;
/** The weight in a cell at which its particles' occupancy counts for half. */
const HALF_WEIGHT = 0.02;
/** The occupied mass of a cell that is measured but holds no particle yet. */
const FIRST_SIGHT = 0.45;

/** Multi-layer particle filter tracking with self-localizing tracklets (Vatavu et al., section IV). */
export class TrackletFilter implements GridFilter {
  /** After the latest step. */
  population = new Population();
  private spare = new Population();

  constructor(
    private readonly settings: MethodSettings,
    private readonly random: Random,
  ) {}

  step(frame: FusedFrame, dt: number, wanted: Estimate): DynamicGrid {
    const { particles } = this.population;
    particles.move(dt, PROCESS_NOISE, this.random);
    const where = particleCells(frame, particles);
    const predicted = wanted === 'predicted' && this.gridOf(where, new CellEstimates(where, particles));

    const channels = new Channels(frame);
    const free = this.freeMasses(frame, where);
    const cover = weigh(this.population, channels, dt, (particle) => free[where.cellOf[particle]]);
    const estimates = new CellEstimates(where, particles);
    const grid = predicted || this.gridOf(where, estimates, frame);

    this.resampleSurvivors();
    giveBirth(this.population, channels, cover, estimates, this.random);
    return grid;
  }

  private freeMasses(frame: FusedFrame, { cells, measured }: ParticleCells): Float32Array {
    const { cellSize } = this.settings;
    const free = new Float32Array(cells.size);
    for (let cell = measured.length; cell < cells.size; cell++)
      free[cell] = frame.freeAt((cells.column[cell] + 0.5) * cellSize, (cells.row[cell] + 0.5) * cellSize);
    return free;
  }

  /** A cell's state from all the particles in it, whatever their tracklet; and from `frame`, once that has entered. */
  private gridOf(where: ParticleCells, estimates: CellEstimates, frame?: FusedFrame): DynamicGrid {
    const { particles, attached } = this.population;
    const occupied = new Float32Array(where.cells.size);
    where.cellOf.forEach((cell, i) => {
      // A probability of one half is no evidence.
      const mass = Math.max(0, 2 * attached[ATTACHED * i + OCCUPANCY] - 1);
      occupied[cell] += (particles.data[STRIDE * i + WEIGHT] * mass) / (estimates.weightIn(cell) + HALF_WEIGHT);
    });
    if (frame)
      where.measured.forEach(
        (own, cell) => (occupied[cell] += FIRST_SIGHT * frame.occupiedAt(own) * (1 - occupied[cell])),
      );
    return estimates.toGrid(occupied);
  }

  private resampleSurvivors(): void {
    const { population, spare } = this;
    const { tracklets, particles } = population;
    const places = new CellTable(tracklets.length);
    const crowd = new Int32Array(tracklets.length);
    spare.clear();
    for (const t of [...tracklets.keys()].sort((a, b) => tracklets[b].support - tracklets[a].support)) {
      const { unseen, support } = tracklets[t];
      if (unseen > MAX_UNSEEN || support < MIN_SUPPORT) continue;
      const { x, y } = population.estimateOf(t);
      const place = places.add(Math.floor(x / this.settings.cellSize), Math.floor(y / this.settings.cellSize));
      if (++crowd[place] > MAX_PER_CELL) continue;
      spare.open(tracklets[t]);
      resample(particles, t * SAMPLES, (t + 1) * SAMPLES, SAMPLES, this.random, (particle) =>
        spare.copy(population, particle, support / SAMPLES),
      );
    }
    [this.population, this.spare] = [spare, population];
  }
}
