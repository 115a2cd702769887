import type { DynamicGrid } from '../../../src-shared/grid/layers';
import { BucketIndex } from '../../numeric/bucket-index';
import { CellTable } from '../../numeric/cell-table';
import { M_D, MASS_COUNT } from './grid-filter';
import { noiseScale, STRIDE, VX, VY, WEIGHT, X, Y, type ProcessNoise } from './particles';

/** A frame's particles as the forward filter left them, and its smoothed grid. */
export interface FilteredFrame {
  time: number;
  particles: Float32Array;
  grid: DynamicGrid;
}

/** Transitions further out than this many standard deviations are left out of the sums. */
const CUTOFF = 3.5;

/** The grids with their velocities smoothed by reweighting the particles (Ye et al., equations 10 to 12). */
export function reweight(frames: FilteredFrame[], noise: ProcessNoise, cellSize: number): DynamicGrid[] {
  const grids: DynamicGrid[] = [];
  let later: Float64Array | undefined;
  for (let t = frames.length - 1; t >= 0; t--) {
    const { particles } = frames[t];
    const weights: Float64Array = later
      ? carryBack(frames[t], frames[t + 1], later, noise)
      : Float64Array.from({ length: particles.length / STRIDE }, (_, i) => particles[STRIDE * i + WEIGHT]);
    grids[t] = normalise(frames[t], weights, cellSize);
    later = weights;
  }
  return grids;
}

/** Equation 11. An index of the predicted positions stands in for the sum over all pairs. */
export function carryBack(
  now: Omit<FilteredFrame, 'grid'>,
  next: Omit<FilteredFrame, 'grid'>,
  later: Float64Array,
  noise: ProcessNoise,
): Float64Array {
  const dt = next.time - now.time;
  const [from, to] = [now.particles, next.particles];
  const [position, velocity] = [noise.position * noiseScale(dt), noise.velocity * noiseScale(dt)];
  const count = from.length / STRIDE;
  const x = Float32Array.from({ length: count }, (_, i) => from[STRIDE * i + X] + dt * from[STRIDE * i + VX]);
  const y = Float32Array.from({ length: count }, (_, i) => from[STRIDE * i + Y] + dt * from[STRIDE * i + VY]);
  const index = new BucketIndex(x, y, CUTOFF * position);
  const weights = new Float64Array(count);
  const shares = new Float64Array(count);
  for (let j = 0; j < later.length; j++) {
    if (later[j] === 0) continue;
    const at = STRIDE * j;
    const near = index.near(to[at + X], to[at + Y], CUTOFF * position);
    let total = 0;
    for (let k = 0; k < near.length; k++) {
      const i = near[k];
      const squared =
        ((to[at + X] - x[i]) ** 2 + (to[at + Y] - y[i]) ** 2) / position ** 2 +
        ((to[at + VX] - from[STRIDE * i + VX]) ** 2 + (to[at + VY] - from[STRIDE * i + VY]) ** 2) / velocity ** 2;
      shares[k] = squared < CUTOFF ** 2 ? from[STRIDE * i + WEIGHT] * Math.exp(-squared / 2) : 0;
      total += shares[k];
    }
    // A particle drawn afresh has no forebear, and passes nothing back.
    if (total > 0) for (let k = 0; k < near.length; k++) weights[near[k]] += (later[j] * shares[k]) / total;
  }
  return weights;
}

/** Scales each cell's weights to its smoothed dynamic mass (equation 10), and takes their mean velocity (12). */
function normalise({ particles, grid }: FilteredFrame, weights: Float64Array, cellSize: number): DynamicGrid {
  const cells = CellTable.of(grid);
  const cellOf = Int32Array.from(weights, (_, i) =>
    cells.find(Math.floor(particles[STRIDE * i + X] / cellSize), Math.floor(particles[STRIDE * i + Y] / cellSize)),
  );
  const [total, vx, vy] = [new Float64Array(cells.size), new Float32Array(cells.size), new Float32Array(cells.size)];
  cellOf.forEach((cell, i) => {
    if (cell >= 0) total[cell] += weights[i];
  });
  cellOf.forEach((cell, i) => {
    if (cell < 0 || total[cell] === 0) return;
    const share = weights[i] / total[cell];
    vx[cell] += share * particles[STRIDE * i + VX];
    vy[cell] += share * particles[STRIDE * i + VY];
    weights[i] = (share * grid.masses[MASS_COUNT * cell + M_D]) / 255;
  });
  const known = (velocity: number, cell: number): number => (total[cell] > 0 ? velocity : NaN);
  return { ...grid, vx: vx.map(known), vy: vy.map(known) };
}
