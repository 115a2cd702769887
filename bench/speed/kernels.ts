import { poseFromEuler, rotationMatrix } from '../../src-shared/geometry/pose';
import type { Cloud } from '../../src-shared/model/recording';
import { DEFAULT_SETTINGS } from '../../src-shared/model/settings';
import { fitGround } from '../../src-worker/ground/ground';
import { patchesOf } from '../../src-worker/ground/patches';
import { fitSpline } from '../../src-worker/ground/robust-fit';
import { heightsAbove, Spline } from '../../src-worker/ground/spline';
import * as kernels from '../../src-worker/kernels/kernels';
import { FREE_MASSES } from '../../src-worker/observation/masses';
import { ObservationRaster } from '../../src-worker/observation/raster';
import { castRays } from '../../src-worker/observation/ray-casting';
import { remap } from '../../src-worker/observation/remap';
import { transformPoints } from '../../src-worker/observation/transform';

export const TWINS = { transformPoints, fitSpline, heightsAbove, castRays, remap };
export const KERNELS: typeof TWINS = kernels;

/** One scan's work for each kernel, to be done by it or by its twin. */
export function workloadsOf(raw: Cloud): Record<string, (functions: typeof TWINS) => unknown> {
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
  return {
    transformPoints: (functions) => functions.transformPoints(raw, motion, mask),
    fitSpline(functions) {
      const spline = new Spline(ground.spacing, range);
      spline.control.set(ground.control.map((height) => height - 0.1));
      functions.fitSpline(spline, patches, { loss: 'tls', thresholds: [0.8, 0.5, 0.3], smoothness: 0.5, prior: 0.02 });
      return spline.control;
    },
    heightsAbove: (functions) => functions.heightsAbove(ground, cloud),
    castRays: (functions) => functions.castRays(cloud, heights, ground, range),
    remap(functions) {
      const raster = new ObservationRaster({ column: 0, row: 0, columns: 500, rows: 500, step: 1 }, DEFAULT_SETTINGS);
      const placement = { x: -300.3, y: -160.1, dx: Math.cos(0.3), dy: -Math.sin(0.3) };
      functions.remap(transmissions, FREE_MASSES.graded, placement, raster);
      return raster;
    },
  };
}
