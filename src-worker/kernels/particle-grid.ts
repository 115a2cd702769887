import type { ParticleGridFactory } from '../dynamics/particle-grid';
import { noiseScale, NORMALS, STRIDE } from '../dynamics/particles';
import { resultGrid } from './frame-kernels';
import { Machine } from './machine';

/** Twin: particleGrid in dynamics/particle-grid.ts, whose results it has to the bit. Its state lives in its own machine. */
export const particleGrid: ParticleGridFactory = ({ cellSize, maxSpeed }, random) => {
  const machine = Machine.borrow();
  const { kernels } = machine;
  kernels.startParticles(machine.put(NORMALS), random.state, cellSize, maxSpeed);
  return {
    predict(dt, { column, row, kind, mass }) {
      kernels.moveParticles(dt, noiseScale(dt));
      const arrays = [column, row, kind, mass].map((array) => machine.put(array));
      const size = kernels.placeParticles(...arrays, kind.length);
      return { column: machine.result(0, Int32Array, size), row: machine.result(1, Int32Array, size) };
    },
    update(free, wanted) {
      const grid = resultGrid(machine, kernels.updateCells(machine.put(free), Number(wanted === 'predicted')));
      kernels.keepParticles();
      return grid;
    },
    close: () => machine.giveBack(),
    snapshot: () => machine.copy(kernels.particlesAt(), Float32Array, STRIDE * kernels.particleCount()),
  };
};
