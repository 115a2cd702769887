import type { DynamicGrid } from '../../../src-shared/grid/layers';
import type { MethodSettings } from '../../../src-shared/model/settings';
import type { Random } from '../../../src-shared/random';
import { freeMassesOf, type FusedFrame } from '../fusion/fused-frame';
import type { Estimate, GridFilter } from './grid-filter';
import { particleGrid, type OccupiedCells, type ParticleGrid } from './particle-grid';

/**
 * The evidential particle grid on {F, S, D}. It visits only cells that are occupied or hold particles; the background
 * map is the prior of all others, and its static cells are never entered.
 */
export class EvidentialFilter implements GridFilter {
  readonly particles: ParticleGrid;

  constructor(settings: MethodSettings, random: Random, gridOf = particleGrid) {
    this.particles = gridOf(settings, random);
  }

  step(frame: FusedFrame, dt: number, wanted: Estimate): DynamicGrid {
    const entered = this.particles.predict(dt, occupiedCellsOf(frame));
    return this.particles.update(freeMassesOf(frame, entered), wanted);
  }

  close(): void {
    this.particles.close?.();
  }
}

function occupiedCellsOf(frame: FusedFrame): OccupiedCells {
  const { column, row, size } = frame.cells;
  const mass = new Float64Array(size);
  for (let cell = 0; cell < size; cell++) mass[cell] = frame.occupiedAt(cell);
  return { column, row, kind: frame.kind, mass };
}
