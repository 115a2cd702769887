import { HEIGHT_STEP } from '../../src-shared/model/scene';
import type * as embankments from '../ground/embankments';
import type * as patches from '../ground/patches';
import type * as groundFit from '../ground/robust-fit';
import type * as groundSpline from '../ground/spline';
import { Workspace } from '../numeric/workspace';
import { AZIMUTHS } from '../observation/polar-constants';
import { rangeBins } from '../observation/polar-grid';
import type * as rayCasting from '../observation/ray-casting';
import type * as remapping from '../observation/remap';
import type * as shape from '../observation/shape';
import type * as thinning from '../observation/thinning';
import type * as transform from '../observation/transform';
import { machine } from './machine';

/*
 * The hot loops on a scan, in WebAssembly with SIMD. Each has the type of a plain twin, which documents it and which the
 * tests compare it with. Those that work in float32 differ from it slightly: a point on a cell's very edge may
 * fall to the other side.
 */

const { kernels } = machine;

function useSpline({ control, side, spacing }: groundSpline.Spline): number {
  const at = machine.put(control);
  kernels.useSpline(at, side, spacing);
  return at;
}

/** Kernels take four points at a time, and those after the last must then be zeros, which lie on every spline. */
function putPoints(xyz: Float32Array, count: number): number {
  return machine.put(xyz.subarray(0, 3 * count));
}

const [LEVELLED, SOURCES] = [new Workspace(Float32Array), new Workspace(Int32Array)];

/** Its arrays are valid until its next call. */
export const transformPoints: typeof transform.transformPoints = (
  { count, xyz, timeOffsets },
  { rotation, turnRate, velocity },
  mask,
) => {
  const columnsOf = (matrix: number[]): number[] =>
    [0, 1, 2].flatMap((k) => [matrix[k], matrix[3 + k], matrix[6 + k], 0]);
  machine.begin();
  const motion = machine.put(new Float32Array([...columnsOf(rotation), ...columnsOf(turnRate), ...velocity, 0]));
  const [points, times] = [putPoints(xyz, count), timeOffsets ? machine.put(timeOffsets) : 0];
  const [levelled, sources] = [kernels.reserve(12 * count), kernels.reserve(4 * count)];
  const { x, y, yaw, length, width } = mask.body;
  const body = [x, y, Math.cos(yaw), Math.sin(yaw), length / 2, width / 2];
  const kept = kernels.transformPoints(
    points,
    times,
    count,
    motion,
    ...body,
    mask.minRange,
    mask.range,
    levelled,
    sources,
  );
  return { xyz: machine.take(levelled, LEVELLED.take(3 * kept)), sources: machine.take(sources, SOURCES.take(kept)) };
};

export const fitSpline: typeof groundFit.fitSpline = (
  spline,
  { count, xyz, trust },
  { loss, thresholds, smoothness, prior },
) => {
  machine.begin();
  const control = useSpline(spline);
  kernels.fitSpline(
    putPoints(xyz, count),
    machine.put(trust),
    count,
    Number(loss === 'gmc'),
    machine.put(new Float32Array(thresholds)),
    thresholds.length,
    smoothness,
    prior,
  );
  machine.take(control, spline.control);
};

export const heightsAbove: typeof groundSpline.heightsAbove = (ground, { count, xyz }) => {
  machine.begin();
  useSpline(ground);
  const heights = kernels.reserve(4 * count);
  kernels.heightsAbove(putPoints(xyz, count), count, heights);
  return machine.copy(heights, Float32Array, count);
};

export const castRays: typeof rayCasting.castRays = ({ count, xyz }, heights, ground, range) => {
  machine.begin();
  useSpline(ground);
  const bins = rangeBins(range);
  const [start, reach, runs] = [4 * (AZIMUTHS + 1), 2 * AZIMUTHS, 2 * AZIMUTHS * bins].map((bytes) =>
    kernels.reserve(bytes),
  );
  const size = kernels.castRays(machine.put(xyz), machine.put(heights), count, bins, start, reach, runs);
  return {
    start: machine.copy(start, Uint32Array, AZIMUTHS + 1),
    reach: machine.copy(reach, Uint16Array, AZIMUTHS),
    runs: machine.copy(runs, Uint8Array, size),
  };
};

export const remap: typeof remapping.remap = ({ start, reach, runs }, masses, { x, y, dx, dy }, raster) => {
  machine.begin();
  const arrays = [raster.free, raster.clearLayers, raster.touched];
  const addresses = arrays.map((array) => machine.put(array));
  kernels.remap(
    machine.put(start),
    machine.put(reach),
    machine.put(runs),
    machine.put(masses),
    x,
    y,
    dx,
    dy,
    raster.window.columns,
    raster.window.rows,
    ...addresses,
  );
  arrays.forEach((array, k) => machine.take(addresses[k], array));
};

export const patchesOf: typeof patches.patchesOf = ({ count, xyz, trust }, side, range) => {
  machine.begin();
  const half = Math.ceil(range / side) + 1;
  const size = kernels.patchesOf(machine.put(xyz), trust ? machine.put(trust) : 0, count, 1 / side, half);
  return {
    count: size,
    xyz: machine.result(0, Float32Array, 3 * size),
    trust: machine.result(1, Float32Array, size),
    spread: machine.result(2, Float32Array, size),
  };
};

export const embankmentsOf: typeof embankments.embankmentsOf = ({ count, xyz, spread }, heights) => {
  machine.begin();
  const size = kernels.embankmentsOf(machine.put(xyz), machine.put(spread), machine.put(heights), count);
  return Array.from(machine.result(0, Int32Array, size));
};

export const thinPoints: typeof thinning.thinPoints = ({ count, xyz }, heights) => {
  machine.begin();
  kernels.thinPoints(machine.put(xyz), machine.put(heights), count, HEIGHT_STEP);
  const [bandCount, obstacleCount, size] = machine.result(4, Int32Array, 3);
  return {
    bandCount,
    obstacleCount,
    xyz: machine.result(1, Int16Array, 3 * size),
    height: machine.result(2, Uint8Array, size),
    weight: machine.result(3, Uint8Array, size),
    sources: machine.result(0, Int32Array, size),
  };
};

export const movableByShape: typeof shape.movableByShape = ({ bandCount, obstacleCount, xyz, height }) => {
  machine.begin();
  kernels.movableByShape(machine.put(xyz), machine.put(height), bandCount, obstacleCount, height.length, HEIGHT_STEP);
  return machine.result(0, Uint8Array, height.length);
};
