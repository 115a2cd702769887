import type { DynamicGrid } from '../../../src-shared/grid/layers';
import { CellTable } from '../../numeric/cell-table';
import { DynamicGridBuilder, M_D, M_F, M_FD, M_S, M_SD, MASS_COUNT } from './grid-filter';

/** Place of the unknown mass, after the five that are stored. */
const M_THETA = MASS_COUNT;
/** Conflict that Table I leaves to normalisation. */
const CONFLICT = MASS_COUNT + 1;

/** Where the product of a forward (row) and a backward (column) mass goes: Ye et al., equation 9 and Table I. */
// prettier-ignore
const DESTINATION = [
  //  F     S         D     SD    FD        Θ
  [M_F,  M_F,      M_F,  M_F,  M_F,      M_F],     // F
  [M_F,  M_S,      M_SD, M_S,  CONFLICT, M_S],     // S
  [M_FD, M_SD,     M_D,  M_D,  M_D,      M_D],     // D
  [M_FD, M_S,      M_D,  M_SD, M_D,      M_SD],    // SD
  [M_F,  CONFLICT, M_D,  M_D,  M_FD,     M_FD],    // FD
  [M_F,  M_S,      M_D,  M_SD, M_FD,     M_THETA], // Θ
].flat();

/** Combines two cells' six masses into the first six of `smoothed`'s seven. Total conflict leaves the cell unknown. */
export function smoothMasses(forward: Float64Array, backward: Float64Array, smoothed: Float64Array): void {
  // Calling `fill` would cost more than all the rest.
  for (let k = 0; k <= CONFLICT; k++) smoothed[k] = 0;
  for (let a = 0; a <= M_THETA; a++) {
    if (forward[a] === 0) continue;
    for (let b = 0; b <= M_THETA; b++) smoothed[DESTINATION[6 * a + b]] += forward[a] * backward[b];
  }
  const agreed = 1 - smoothed[CONFLICT];
  for (let k = 0; k <= M_THETA; k++) smoothed[k] = agreed > 1e-6 ? smoothed[k] / agreed : Number(k === M_THETA);
}

/** Cell -1 is the vacuous prior. */
function readMasses(grid: DynamicGrid, cell: number, masses: Float64Array): void {
  masses[M_THETA] = 1;
  for (let k = 0; k < MASS_COUNT; k++) {
    masses[k] = cell < 0 ? 0 : grid.masses[MASS_COUNT * cell + k] / 255;
    masses[M_THETA] -= masses[k];
  }
}

/**
 * Two-filter smoothing of the forward filtered and the backward predicted grid (Ye et al., equations 9 and 13).
 */
export function smoothGrids(forward: DynamicGrid, backward: DynamicGrid): DynamicGrid {
  const cells = CellTable.of(forward);
  const backwardOf = new Int32Array(forward.column.length + backward.column.length).fill(-1);
  for (let b = 0; b < backward.column.length; b++) backwardOf[cells.add(backward.column[b], backward.row[b])] = b;
  const result = new DynamicGridBuilder(cells.size);
  const [past, future, smoothed] = [new Float64Array(6), new Float64Array(6), new Float64Array(7)];
  for (let cell = 0; cell < cells.size; cell++) {
    const f = cell < forward.column.length ? cell : -1;
    const b = backwardOf[cell];
    readMasses(forward, f, past);
    readMasses(backward, b, future);
    smoothMasses(past, future, smoothed);
    const ofPast = f < 0 || Number.isNaN(forward.vx[f]) ? 0 : past[M_D];
    const ofFuture = b < 0 || Number.isNaN(backward.vx[b]) ? 0 : future[M_D];
    const vx = (ofPast > 0 ? ofPast * forward.vx[f] : 0) + (ofFuture > 0 ? ofFuture * backward.vx[b] : 0);
    const vy = (ofPast > 0 ? ofPast * forward.vy[f] : 0) + (ofFuture > 0 ? ofFuture * backward.vy[b] : 0);
    result.add(cells.column[cell], cells.row[cell], smoothed, 0, vx / (ofPast + ofFuture), vy / (ofPast + ofFuture));
  }
  return result.build();
}
