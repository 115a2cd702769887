import type { DynamicGrid } from '../../src-shared/grid/layers';
import type { Settings } from '../../src-shared/model/settings';
import type { Random } from '../../src-shared/random';
import { mayMove, type FusedFrame } from '../fusion/fused-frame';
import { particleGrid } from '../kernels/particle-grid';
import { FIXED, MOBILE, SETTLED } from './evidential-constants';
import type { Estimate, GridFilter } from './grid-filter';
import type { Cells, OccupiedCells, ParticleGrid } from './particle-grid';

/**
 * The evidential particle grid on {F, S, D}. It visits only cells that are occupied or hold particles; the background
 * map is the prior of all others, and its static cells are never entered.
 */
export class EvidentialFilter implements GridFilter {
  readonly particles: ParticleGrid;

  constructor(settings: Settings, random: Random, gridOf = particleGrid) {
    this.particles = gridOf(settings, random);
  }

  step(frame: FusedFrame, dt: number, wanted: Estimate): DynamicGrid {
    const entered = this.particles.predict(dt, occupiedCellsOf(frame));
    return this.particles.update(freeMassesOf(frame, entered), wanted);
  }
}

function occupiedCellsOf(frame: FusedFrame): OccupiedCells {
  const { column, row, size } = frame.cells;
  const kind = new Uint8Array(size);
  const mass = new Float64Array(size);
  for (let cell = 0; cell < size; cell++) {
    kind[cell] = !mayMove(frame.set[cell]) ? FIXED : frame.isSettled(cell) ? SETTLED : MOBILE;
    mass[cell] = frame.occupiedAt(cell);
  }
  return { column, row, kind, mass };
}

function freeMassesOf(frame: FusedFrame, { column, row }: Cells): Float64Array {
  const { cellSize } = frame.settings;
  const free = new Float64Array(column.length);
  for (let k = 0; k < free.length; k++) {
    const isOpen = mayMove(frame.map.stateAt(column[k], row[k]));
    free[k] = isOpen ? frame.freeAt((column[k] + 0.5) * cellSize, (row[k] + 0.5) * cellSize) : NaN;
  }
  return free;
}
