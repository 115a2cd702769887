import { poseFromEuler, rotationMatrix } from '../../src-shared/geometry/pose';
import type { Cloud } from '../../src-shared/model/recording';
import { DEFAULT_SETTINGS } from '../../src-shared/model/settings';
import { Random } from '../../src-shared/random';
import { EvidentialFilter } from '../../src-worker/dynamics/evidential-filter';
import type { Estimate } from '../../src-worker/dynamics/grid-filter';
import { particleGrid } from '../../src-worker/dynamics/particle-grid';
import { smoothGrids } from '../../src-worker/dynamics/smoothing';
import { binReturns } from '../../src-worker/fusion/binning';
import type { FusedFrame } from '../../src-worker/fusion/fused-frame';
import { fitGround } from '../../src-worker/ground/ground';
import { patchesOf } from '../../src-worker/ground/patches';
import { fitSpline } from '../../src-worker/ground/robust-fit';
import { heightsAbove, Spline } from '../../src-worker/ground/spline';
import * as frameKernels from '../../src-worker/kernels/frame-kernels';
import * as particleKernel from '../../src-worker/kernels/particle-grid';
import * as scanKernels from '../../src-worker/kernels/scan-kernels';
import { FREE_MASSES } from '../../src-worker/observation/masses';
import { ObservationRaster } from '../../src-worker/observation/raster';
import { castRays } from '../../src-worker/observation/ray-casting';
import { remap } from '../../src-worker/observation/remap';
import { movableByShape } from '../../src-worker/observation/shape';
import { thinPoints } from '../../src-worker/observation/thinning';
import { transformPoints } from '../../src-worker/observation/transform';

export const TWINS = {
  transformPoints,
  patchesOf,
  fitSpline,
  heightsAbove,
  thinPoints,
  movableByShape,
  castRays,
  remap,
  binReturns,
  particleGrid,
  smoothGrids,
};
export const KERNELS: typeof TWINS = { ...scanKernels, ...frameKernels, ...particleKernel };

type Workloads = Record<string, (functions: typeof TWINS) => unknown>;

/** One scan's work for each kernel, to be done by it or by its twin. */
export function scanWorkloads(raw: Cloud): Workloads {
  const { range } = DEFAULT_SETTINGS;
  const motion = {
    rotation: rotationMatrix(poseFromEuler([0, 0, 0], 0.01, -0.02, 0.7)),
    turnRate: [0, -0.1, 0, 0.1, 0, 0, 0, 0, 0],
    velocity: [8, 1, 0] as [number, number, number],
  };
  const mask = { body: { x: -0.5, y: 0, length: 7, width: 5, yaw: 0.1 }, minRange: 0.5, range };
  const { xyz, sources } = transformPoints(raw, motion, mask);
  const cloud = { count: sources.length, xyz };
  const [patches, ground] = [patchesOf(cloud, 1, range), fitGround(cloud, DEFAULT_SETTINGS)];
  const heights = heightsAbove(ground, cloud);
  const transmissions = castRays(cloud, heights, ground, range);
  const thinned = thinPoints(cloud, heights);
  return {
    transformPoints: (functions) => functions.transformPoints(raw, motion, mask),
    patchesOf: (functions) => functions.patchesOf(functions.patchesOf(cloud, 1, range), 4, range),
    fitSpline(functions) {
      const spline = new Spline(ground.spacing, range);
      spline.control.set(ground.control.map((height) => height - 0.1));
      functions.fitSpline(spline, patches, { loss: 'tls', thresholds: [0.8, 0.5, 0.3], smoothness: 0.5, prior: 0.02 });
      return spline.control;
    },
    heightsAbove: (functions) => functions.heightsAbove(ground, cloud),
    thinPoints: (functions) => functions.thinPoints(cloud, heights),
    movableByShape: (functions) => functions.movableByShape(thinned),
    castRays: (functions) => functions.castRays(cloud, heights, ground, range),
    remap(functions) {
      const raster = new ObservationRaster({ column: 0, row: 0, columns: 500, rows: 500, step: 1 }, DEFAULT_SETTINGS);
      const placement = { x: -300.3, y: -160.1, dx: Math.cos(0.3), dy: -Math.sin(0.3) };
      functions.remap(transmissions, FREE_MASSES.graded, placement, raster);
      return raster;
    },
  };
}

/** The same for the kernels on frames. That of the particles goes through them all, forward and backward. */
export function frameWorkloads(frames: FusedFrame[]): Workloads {
  const [{ scans, settings }] = frames;
  const sweep = (functions: typeof TWINS, order: FusedFrame[], wanted: Estimate) => {
    const filter = new EvidentialFilter(settings, new Random(1), functions.particleGrid);
    const grids = order.map((frame, k) => filter.step(frame, frame.time - (order[k - 1] ?? frame).time, wanted));
    return { grids, particles: filter.particles.snapshot() };
  };
  const bothWays = (functions: typeof TWINS) => [
    sweep(functions, frames, 'filtered'),
    sweep(functions, frames.toReversed(), 'predicted'),
  ];
  const [forward, backward] = bothWays(TWINS);
  const middle = frames.length >> 1;
  return {
    binReturns: (functions) => functions.binReturns(scans, settings.cellSize),
    particleGrid: bothWays,
    smoothGrids: (functions) => functions.smoothGrids(forward.grids[middle], backward.grids.toReversed()[middle]),
  };
}
