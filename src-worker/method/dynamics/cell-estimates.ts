import type { Point2 } from '../../../src-shared/geometry/planar';
import type { DynamicGrid } from '../../../src-shared/grid/layers';
import { DynamicGridBuilder, M_D, M_F, M_S, M_SD, MASS_COUNT } from './grid-filter';
import type { ParticleCells } from './particle-cells';
import { STRIDE, VX, VY, WEIGHT, type Particles } from './particles';

/** Places of a cell's sums: of the weights, and of the weighted velocities and their products. */
const [W, U, V, UU, UV, VV] = [0, 1, 2, 3, 4, 5];
const SUMS = 6;

/** A cell moves if its mean velocity's squared Mahalanobis distance from 0 is at least this (Nuss et al.). */
const MOVING = 4;
/** Added to each variance, in (m/s)², since the copies of one particle agree without being right. */
const LEAST_VARIANCE = 0.1;
/** A cell that does not move is static if its velocities' root mean square is below this, in metres per second. */
const STILL = 1;
/** An unmeasured cell is reported if it moves, and its occupied mass is above this. */
const REPORTED_MASS = 0.1;

/** The weighted moments of the particles' velocities in each cell, for filters whose frame is {occupied, free}. */
export class CellEstimates {
  private readonly sums: Float64Array;

  constructor(
    private readonly where: ParticleCells,
    { data }: Particles,
  ) {
    const sums = (this.sums = new Float64Array(SUMS * where.cells.size));
    for (let i = 0; i < where.cellOf.length; i++) {
      const at = SUMS * where.cellOf[i];
      const weight = data[STRIDE * i + WEIGHT];
      const vx = data[STRIDE * i + VX];
      const vy = data[STRIDE * i + VY];
      sums[at + W] += weight;
      sums[at + U] += weight * vx;
      sums[at + V] += weight * vy;
      sums[at + UU] += weight * vx * vx;
      sums[at + UV] += weight * vx * vy;
      sums[at + VV] += weight * vy * vy;
    }
  }

  weightIn(cell: number): number {
    return this.sums[SUMS * cell + W];
  }

  /** The mean of all the particles in these cells, if there are any. */
  velocityOver(cells: Int32Array): Point2 | undefined {
    const [weight, x, y] = [W, U, V].map((sum) =>
      cells.reduce((total, cell) => total + this.sums[SUMS * cell + sum], 0),
    );
    return weight > 0 ? { x: x / weight, y: y / weight } : undefined;
  }

  /** Each cell's occupied mass goes to D, S or SD, as its velocities say. */
  toGrid(occupied: Float32Array, free?: Float32Array): DynamicGrid {
    const { cells, measured } = this.where;
    const result = new DynamicGridBuilder(cells.size);
    const masses = new Float32Array(MASS_COUNT);
    for (let cell = 0; cell < cells.size; cell++) {
      if (cell >= measured.length && occupied[cell] <= REPORTED_MASS) continue;
      const [vx, vy] = [this.mean(cell, U), this.mean(cell, V)];
      const set = this.setOf(cell, vx, vy);
      if (cell >= measured.length && set !== M_D) continue;
      masses.fill(0);
      masses[M_F] = free?.[cell] ?? 0;
      masses[set] = occupied[cell];
      result.add(cells.column[cell], cells.row[cell], masses, 0, vx, vy);
    }
    return result.build();
  }

  private mean(cell: number, sum: number): number {
    return this.sums[SUMS * cell + sum] / this.sums[SUMS * cell + W];
  }

  /** Without particles every mean is NaN, which leaves the cell unclassified. */
  private setOf(cell: number, vx: number, vy: number): number {
    const xx = this.mean(cell, UU) - vx * vx + LEAST_VARIANCE;
    const xy = this.mean(cell, UV) - vx * vy;
    const yy = this.mean(cell, VV) - vy * vy + LEAST_VARIANCE;
    if ((yy * vx * vx - 2 * xy * vx * vy + xx * vy * vy) / (xx * yy - xy * xy) >= MOVING) return M_D;
    return this.mean(cell, UU) + this.mean(cell, VV) < STILL ** 2 ? M_S : M_SD;
  }
}
