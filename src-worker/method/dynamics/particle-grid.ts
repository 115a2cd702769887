import type { DynamicGrid } from '../../../src-shared/grid/layers';
import type { MethodSettings } from '../../../src-shared/model/settings';
import type { Random } from '../../../src-shared/random';
import type { Cells } from '../../numeric/cell-table';
import { Wasm } from '../../numeric/wasm';
import { MASS_COUNT, type Estimate } from './grid-filter';
import { POSITION_NOISE, VELOCITY_NOISE } from './parameters';
import { noiseScale, NORMALS, STRIDE, type ProcessNoise } from './particles';

export const PROCESS_NOISE: ProcessNoise = { position: POSITION_NOISE, velocity: VELOCITY_NOISE };

export interface OccupiedCells extends Cells {
  /** FIXED, MOBILE or SETTLED. */
  kind: Uint8Array;
  mass: Float64Array;
}

/** The evidential filter's particles and cell masses. A step is `predict`, then `update`. */
export interface ParticleGrid {
  /** Moves the particles on. Returns the cells, other than the occupied, that they now weigh enough in to be visited. */
  predict(dt: number, occupied: OccupiedCells): Cells;
  /** `free` is the measured free mass of each of those cells, or NaN where nothing can be. */
  update(free: Float64Array, wanted: Estimate): DynamicGrid;
  /** A copy of the particles, without those just born. */
  snapshot(): Float32Array;
  /** Frees its memory for the next; no step may follow. */
  close?(): void;
}

/** Takes over the `random` numbers. */
export function particleGrid(
  { cellSize, maxSpeed }: Pick<MethodSettings, 'cellSize' | 'maxSpeed'>,
  random: Random,
): ParticleGrid {
  const wasm = Wasm.borrow();
  const { kernels } = wasm;
  kernels.startParticles(wasm.put(NORMALS), random.state, cellSize, maxSpeed);
  return {
    predict(dt, { column, row, kind, mass }) {
      kernels.moveParticles(dt, noiseScale(dt));
      const arrays = [wasm.put(column), wasm.put(row), wasm.put(kind), wasm.put(mass)] as const;
      const size = kernels.placeParticles(...arrays, kind.length);
      return { column: wasm.result(0, Int32Array, size), row: wasm.result(1, Int32Array, size) };
    },
    update(free, wanted) {
      const size = kernels.updateCells(wasm.put(free), Number(wanted === 'predicted'));
      const grid = {
        column: wasm.result(0, Int32Array, size),
        row: wasm.result(1, Int32Array, size),
        masses: wasm.result(2, Uint8Array, MASS_COUNT * size),
        vx: wasm.result(3, Float32Array, size),
        vy: wasm.result(4, Float32Array, size),
      };
      kernels.keepParticles();
      return grid;
    },
    close: () => wasm.giveBack(),
    snapshot: () => wasm.copy(kernels.particlesAt(), Float32Array, STRIDE * kernels.particleCount()),
  };
}
