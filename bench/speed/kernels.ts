import { poseFromEuler, rotationMatrix } from '../../src-shared/geometry/pose';
import type { Cloud } from '../../src-shared/model/recording';
import { DEFAULT_SETTINGS } from '../../src-shared/model/settings';
import { Random } from '../../src-shared/random';
import { structureOf } from '../../src-worker/alignment/structure';
import { register } from '../../src-worker/alignment/registration';
import { withTarget } from '../../src-worker/alignment/target';
import { blockCounter } from '../../src-worker/background/block-counter';
import { BLOCK } from '../../src-worker/background/map-constants';
import { EvidentialFilter } from '../../src-worker/dynamics/evidential-filter';
import type { Estimate } from '../../src-worker/dynamics/grid-filter';
import { particleGrid } from '../../src-worker/dynamics/particle-grid';
import { smoothGrids } from '../../src-worker/dynamics/smoothing';
import { binReturns } from '../../src-worker/fusion/binning';
import type { FusedFrame } from '../../src-worker/fusion/fused-frame';
import { freeMassesOf, fuseCells } from '../../src-worker/fusion/fusion';
import { embankmentsOf } from '../../src-worker/ground/embankments';
import { fitGround } from '../../src-worker/ground/ground';
import { patchesOf } from '../../src-worker/ground/patches';
import { fitSpline } from '../../src-worker/ground/robust-fit';
import { heightsAbove, Spline } from '../../src-worker/ground/spline';
import * as alignmentKernels from '../../src-worker/kernels/alignment-kernels';
import * as blockKernel from '../../src-worker/kernels/block-counter';
import * as columnKernel from '../../src-worker/kernels/column-sums';
import * as frameKernels from '../../src-worker/kernels/frame-kernels';
import * as objectKernels from '../../src-worker/kernels/object-kernels';
import * as particleKernel from '../../src-worker/kernels/particle-grid';
import * as scanKernels from '../../src-worker/kernels/scan-kernels';
import { classifyCells, classifyReturns } from '../../src-worker/objects/classification';
import { closestHeading } from '../../src-worker/objects/closeness';
import { clusterPoints } from '../../src-worker/objects/dbscan';
import { clusterByDensity } from '../../src-worker/objects/density-segmenter';
import { foregroundOf } from '../../src-worker/objects/foreground';
import { FREE_MASSES } from '../../src-worker/observation/masses';
import { ObservationRaster } from '../../src-worker/observation/raster';
import { castRays } from '../../src-worker/observation/ray-casting';
import { remap } from '../../src-worker/observation/remap';
import { movableByShape } from '../../src-worker/observation/shape';
import { thinPoints } from '../../src-worker/observation/thinning';
import { transformPoints } from '../../src-worker/observation/transform';
import { columnSums } from '../../src-worker/parked/column-sums';
import { outlineOf } from '../../src-worker/parked/columns';

export const TWINS = {
  transformPoints,
  patchesOf,
  fitSpline,
  heightsAbove,
  embankmentsOf,
  thinPoints,
  movableByShape,
  castRays,
  remap,
  structureOf,
  withTarget,
  blockCounter,
  binReturns,
  fuseCells,
  freeMassesOf,
  particleGrid,
  smoothGrids,
  classifyCells,
  clusterByDensity,
  classifyReturns,
  foregroundOf,
  closestHeading,
  columnSums,
  clusterPoints,
};
export const KERNELS: typeof TWINS = {
  ...scanKernels,
  ...alignmentKernels,
  ...blockKernel,
  ...frameKernels,
  ...particleKernel,
  ...objectKernels,
  ...columnKernel,
};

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
  // As if the fit had stayed below a rise on one side.
  const lifted = heightsAbove(ground, patches).map((height, n) => height + Number(patches.xyz[3 * n] > 5) / 2);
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
    embankmentsOf: (functions) => functions.embankmentsOf(patches, lifted),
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

/** The same for the kernels on frames. The block, the particles and the columns take all the frames; the others, one. */
export function frameWorkloads(frames: FusedFrame[]): Workloads {
  const middle = frames.length >> 1;
  const { scans, settings, map, time } = frames[middle];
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
  const [target, source] = [frames[0], frames[middle]].map(({ scans: [scan] }) => scan);
  const structures = [target, source].map(({ polar }) => structureOf(polar.returns));
  const misplaced = { x: source.sensor.x - target.sensor.x + 0.6, y: source.sensor.y - target.sensor.y - 0.4 };
  const binned = binReturns(scans, settings.cellSize);
  const beside = { column: binned.column.map((column) => column - 3), row: binned.row };
  const classes = classifyCells(frames[middle], forward.grids[middle]);
  const segments = clusterByDensity(classes.cells, frames[middle]);
  const classified = classifyReturns(frames[middle], classes, segments);
  const gather = (functions: typeof TWINS) => {
    const sums = functions.columnSums({ minX: -10, minY: -40, maxX: 60, maxY: 40 });
    frames.forEach(({ scans: [scan] }, k) => sums.add(scan, [{ x: k, y: 3, length: 12, width: 5, yaw: 0.4 }]));
    return sums.finish();
  };
  const columns = gather(TWINS);
  const outline = outlineOf(columns);
  const groups = Array.from({ length: 50 }, (_, k) => outlineOf(columns.slice(k * k, k * k + 10 * k + 1)));
  const headings = Array.from({ length: 13 }, (_, k) => k / 9 - 0.7);
  return {
    structureOf: (functions) => functions.structureOf(target.polar.returns),
    withTarget: (functions) =>
      functions.withTarget(structures[0], (base) => register(base, structures[1], misplaced, 2.5)),
    blockCounter(functions) {
      const window = { column: -100, row: -BLOCK / 2, columns: BLOCK, rows: BLOCK, step: 1 };
      const counter = functions.blockCounter(window, settings, 10);
      // Slowed down and with a pause, so that returns dwell and runs end.
      frames.forEach((frame, k) => counter.observe(frame.scans, (9 * k) / frames.length + Number(k > middle)));
      return counter.finish();
    },
    binReturns: (functions) => functions.binReturns(scans, settings.cellSize),
    fuseCells: (functions) => functions.fuseCells(binned, map, time),
    freeMassesOf: (functions) => functions.freeMassesOf(frames[middle], beside),
    particleGrid: bothWays,
    smoothGrids: (functions) => functions.smoothGrids(forward.grids[middle], backward.grids.toReversed()[middle]),
    classifyCells: (functions) => functions.classifyCells(frames[middle], forward.grids[middle]),
    clusterByDensity: (functions) => functions.clusterByDensity(classes.cells, frames[middle]),
    classifyReturns: (functions) => functions.classifyReturns(frames[middle], classes, segments),
    foregroundOf: (functions) => functions.foregroundOf(time - 0.03, scans, classified),
    closestHeading: (functions) => groups.map((group) => functions.closestHeading(group, headings)),
    columnSums: gather,
    clusterPoints: (functions) => functions.clusterPoints(outline, 0.35, 3),
  };
}
