import { GPU, type IKernelRunShortcut, type KernelFunction } from 'gpu.js';
import { P, type RunThresholds } from '../../src-shared/grid/background';
import type { BackgroundGrid } from '../../src-shared/grid/layers';
import { I, S, THETA } from '../../src-shared/grid/mass';

/** `backgroundState`, as text: a minifier would rewrite a function into what gpu.js cannot read. */
const SOURCE = `function (free, immovable, still, columns, freeRun, occupiedRun) {
  const i = this.thread.y * columns + this.thread.x;
  if (free[i] >= freeRun) return ${P};
  if (immovable[i] + still[i] < occupiedRun) return ${THETA};
  if (immovable[i] >= still[i]) return ${I};
  return ${S};
}`;

/** Equation 4 on the GPU. Throws where there is no WebGL 2. */
export class MapKernel {
  private readonly gpu = new GPU({ mode: 'webgl2' });
  private readonly kernel: IKernelRunShortcut = this.gpu.createKernel(SOURCE as unknown as KernelFunction, {
    dynamicOutput: true,
    dynamicArguments: true,
    precision: 'single',
    tactic: 'precision',
  });

  classify({ window, freeRun, immovableRun, staticRun }: BackgroundGrid, thresholds: RunThresholds): Uint8Array {
    this.kernel.setOutput([window.columns, window.rows]);
    const runs = [freeRun, immovableRun, staticRun].map((lengths) => new Float32Array(lengths));
    const rows = this.kernel(...runs, window.columns, thresholds.freeRun, thresholds.occupiedRun) as Float32Array[];
    const states = new Uint8Array(freeRun.length);
    rows.forEach((row, y) => states.set(row, y * window.columns));
    return states;
  }

  destroy(): void {
    void this.gpu.destroy();
  }
}
