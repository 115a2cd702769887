import { poseFromEuler, rotationMatrix } from '../../../src-shared/geometry/pose';
import type { Cloud } from '../../../src-shared/model/recording';
import { DEFAULT_SETTINGS } from '../../../src-shared/model/settings';
import { Random } from '../../../src-shared/random';
import { register } from '../../../src-worker/method/alignment/registration';
import { structureOf } from '../../../src-worker/method/alignment/structure';
import { Target } from '../../../src-worker/method/alignment/target';
import { segmentFrame } from '../../../src-worker/method/detection/clusters';
import { foregroundOf } from '../../../src-worker/method/detection/foreground';
import { EvidentialFilter } from '../../../src-worker/method/dynamics/evidential-filter';
import { DynamicGridBuilder, type Estimate } from '../../../src-worker/method/dynamics/grid-filter';
import { particleGrid } from '../../../src-worker/method/dynamics/particle-grid';
import { binReturns } from '../../../src-worker/method/fusion/binning';
import type { FusedFrame } from '../../../src-worker/method/fusion/fused-frame';
import { embankmentsOf } from '../../../src-worker/method/ground/embankments';
import { fitGround } from '../../../src-worker/method/ground/ground';
import { patchesOf } from '../../../src-worker/method/ground/patches';
import { heightsAbove, Spline } from '../../../src-worker/method/ground/spline';
import { fitSpline } from '../../../src-worker/method/ground/spline-fit';
import { blockCounter } from '../../../src-worker/method/map/block-counter';
import { BLOCK } from '../../../src-worker/method/map/parameters';
import { FREE_MASSES } from '../../../src-worker/method/observation/masses';
import { ObservationRaster } from '../../../src-worker/method/observation/raster';
import { castRays } from '../../../src-worker/method/observation/ray-casting';
import { remap } from '../../../src-worker/method/observation/remap';
import { movableByShape } from '../../../src-worker/method/observation/shape';
import { thinPoints } from '../../../src-worker/method/observation/thinning';
import { transformPoints } from '../../../src-worker/method/observation/transform';
import { binReturns as plainBinReturns } from './binning';
import { blockCounter as plainBlockCounter } from './block-counter';
import { embankmentsOf as plainEmbankmentsOf } from './embankments';
import { foregroundOf as plainForegroundOf } from './foreground';
import { particleGrid as plainParticleGrid } from './particle-grid';
import { patchesOf as plainPatchesOf } from './patches';
import { castRays as plainCastRays } from './ray-casting';
import { remap as plainRemap } from './remap';
import { movableByShape as plainMovableByShape } from './shape';
import { fitSpline as plainFitSpline, heightsAbove as plainHeightsAbove } from './spline-fit';
import { structureOf as plainStructureOf } from './structure';
import { Target as PlainTarget } from './target';
import { thinPoints as plainThinPoints } from './thinning';
import { transformPoints as plainTransformPoints } from './transform';

/** The loops that run as WebAssembly, and the same written plainly. */
export const KERNELS = {
  structureOf,
  Target,
  patchesOf,
  embankmentsOf,
  movableByShape,
  foregroundOf,
  transformPoints,
  fitSpline,
  heightsAbove,
  thinPoints,
  castRays,
  remap,
  blockCounter,
  binReturns,
  particleGrid,
};
export const PLAIN: typeof KERNELS = {
  structureOf: plainStructureOf,
  Target: PlainTarget,
  patchesOf: plainPatchesOf,
  embankmentsOf: plainEmbankmentsOf,
  movableByShape: plainMovableByShape,
  foregroundOf: plainForegroundOf,
  transformPoints: plainTransformPoints,
  fitSpline: plainFitSpline,
  heightsAbove: plainHeightsAbove,
  thinPoints: plainThinPoints,
  castRays: plainCastRays,
  remap: plainRemap,
  blockCounter: plainBlockCounter,
  binReturns: plainBinReturns,
  particleGrid: plainParticleGrid,
};

type Workloads = Record<string, (functions: typeof PLAIN) => unknown>;

/** One scan's work for each kernel, to be done by it or by its plain version. */
export function scanWorkloads(raw: Cloud): Workloads {
  const { range } = DEFAULT_SETTINGS;
  const motion = {
    rotation: rotationMatrix(poseFromEuler([0, 0, 0], 0.01, -0.02, 0.7)),
    turnRate: [0, -0.1, 0, 0.1, 0, 0, 0, 0, 0],
    velocity: [8, 1, 0] as [number, number, number],
  };
  const mask = { body: { x: -0.5, y: 0, length: 7, width: 5, yaw: 0.1 }, minRange: 0.5, range };
  const { xyz, sources } = PLAIN.transformPoints(raw, motion, mask);
  const cloud = { count: sources.length, xyz };
  const [patches, ground] = [patchesOf(cloud, 1, range), fitGround(cloud, DEFAULT_SETTINGS)];
  const heights = heightsAbove(ground, cloud);
  // As if the fit had stayed below a rise on one side.
  const lifted = heightsAbove(ground, patches).map((height, n) => height + Number(patches.xyz[3 * n] > 5) / 2);
  const transmissions = castRays(cloud, heights, ground, range);
  return {
    transformPoints: (functions) => functions.transformPoints(raw, motion, mask),
    fitSpline(functions) {
      const spline = new Spline(ground.spacing, range);
      spline.control.set(ground.control.map((height) => height - 0.1));
      functions.fitSpline(spline, patches, { loss: 'tls', thresholds: [0.8, 0.5, 0.3], smoothness: 0.5, prior: 0.02 });
      return spline.control;
    },
    heightsAbove: (functions) => functions.heightsAbove(ground, cloud),
    patchesOf: (functions) => functions.patchesOf(functions.patchesOf(cloud, 1, range), 4, range),
    embankmentsOf: (functions) => functions.embankmentsOf(patches, lifted),
    movableByShape: (functions) => functions.movableByShape(thinPoints(cloud, heights)),
    thinPoints: (functions) => functions.thinPoints(cloud, heights),
    castRays: (functions) => functions.castRays(cloud, heights, ground, range),
    remap(functions) {
      const raster = new ObservationRaster({ column: 0, row: 0, columns: 500, rows: 500, step: 1 }, DEFAULT_SETTINGS);
      const placement = { x: -300.3, y: -160.1, dx: Math.cos(0.3), dy: -Math.sin(0.3) };
      functions.remap(transmissions, FREE_MASSES.graded, placement, raster);
      return raster;
    },
  };
}

/** The same for the kernels on frames. The block and the particles take all the frames; the others, one. */
export function frameWorkloads(frames: FusedFrame[]): Workloads {
  const middle = frames.length >> 1;
  const { scans, settings } = frames[middle];
  const sweep = (functions: typeof PLAIN, order: FusedFrame[], wanted: Estimate) => {
    const filter = new EvidentialFilter(settings, new Random(1), functions.particleGrid);
    const grids = order.map((frame, k) => filter.step(frame, frame.time - (order[k - 1] ?? frame).time, wanted));
    return { grids, particles: filter.particles.snapshot() };
  };
  const bothWays = (functions: typeof PLAIN) => [
    sweep(functions, frames, 'filtered'),
    sweep(functions, frames.toReversed(), 'predicted'),
  ];
  return {
    blockCounter(functions) {
      const window = { column: -100, row: -BLOCK / 2, columns: BLOCK, rows: BLOCK, step: 1 };
      const counter = functions.blockCounter(window, settings, 10);
      // Slowed down and with a pause, so that returns dwell and runs end.
      frames.forEach((frame, k) => counter.observe(frame.scans, (9 * k) / frames.length + Number(k > middle)));
      return counter.finish();
    },
    binReturns: (functions) => functions.binReturns(scans, settings.cellSize),
    foregroundOf(functions) {
      const segmented = segmentFrame(frames[middle], new DynamicGridBuilder(0).build());
      return functions.foregroundOf(frames[middle].time - 0.03, scans, segmented);
    },
    structureOf: (functions) => functions.structureOf(scans[0].polar.returns),
    Target(functions) {
      const [target, source] = [frames[0].scans[0], scans[0]];
      const [fixed, moved] = [target, source].map(({ polar }) => structureOf(polar.returns));
      const misplaced = { x: source.sensor.x - target.sensor.x + 0.6, y: source.sensor.y - target.sensor.y - 0.4 };
      return register(new functions.Target(fixed), moved, misplaced, 2.5);
    },
    particleGrid: bothWays,
  };
}
