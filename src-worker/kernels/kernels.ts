import type * as groundFit from '../ground/robust-fit';
import type * as groundSpline from '../ground/spline';
import { Workspace } from '../numeric/workspace';
import { AZIMUTHS } from '../observation/polar-constants';
import { rangeBins } from '../observation/polar-grid';
import type * as rayCasting from '../observation/ray-casting';
import type * as remapping from '../observation/remap';
import type * as transform from '../observation/transform';
import { begin, machine, put, take } from './machine';

/*
 * The hot loops, in WebAssembly with SIMD. Each has the type of a plain twin, which documents it and which the tests
 * compare it with. Kernels work in float32 throughout, so a point on a cell's very edge may fall to the other side.
 */

function useSpline({ control, side, spacing }: groundSpline.Spline): number {
  const at = put(control);
  machine.useSpline(at, side, spacing);
  return at;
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
  begin();
  const motion = put(new Float32Array([...columnsOf(rotation), ...columnsOf(turnRate), ...velocity, 0]));
  const [points, times] = [put(xyz.subarray(0, 3 * count)), timeOffsets ? put(timeOffsets) : 0];
  const [levelled, sources] = [machine.reserve(12 * count), machine.reserve(4 * count)];
  const { x, y, yaw, length, width } = mask.body;
  const body = [x, y, Math.cos(yaw), Math.sin(yaw), length / 2, width / 2];
  const kept = machine.transformPoints(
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
  return { xyz: take(levelled, LEVELLED.take(3 * kept)), sources: take(sources, SOURCES.take(kept)) };
};

export const fitSpline: typeof groundFit.fitSpline = (
  spline,
  { count, xyz, trust },
  { loss, thresholds, smoothness, prior },
) => {
  begin();
  const control = useSpline(spline);
  machine.fitSpline(
    put(xyz),
    put(trust),
    count,
    Number(loss === 'gmc'),
    put(new Float32Array(thresholds)),
    thresholds.length,
    smoothness,
    prior,
  );
  take(control, spline.control);
};

export const heightsAbove: typeof groundSpline.heightsAbove = (ground, { count, xyz }) => {
  begin();
  useSpline(ground);
  const heights = machine.reserve(4 * count);
  machine.heightsAbove(put(xyz), count, heights);
  return take(heights, new Float32Array(count));
};

export const castRays: typeof rayCasting.castRays = ({ count, xyz }, heights, ground, range) => {
  begin();
  useSpline(ground);
  const bins = rangeBins(range);
  const [start, reach, runs] = [4 * (AZIMUTHS + 1), 2 * AZIMUTHS, 2 * AZIMUTHS * bins].map((bytes) =>
    machine.reserve(bytes),
  );
  const size = machine.castRays(put(xyz), put(heights), count, bins, start, reach, runs);
  return {
    start: take(start, new Uint32Array(AZIMUTHS + 1)),
    reach: take(reach, new Uint16Array(AZIMUTHS)),
    runs: take(runs, new Uint8Array(size)),
  };
};

export const remap: typeof remapping.remap = ({ start, reach, runs }, masses, { x, y, dx, dy }, raster) => {
  begin();
  const arrays = [raster.free, raster.clearLayers, raster.touched];
  const addresses = arrays.map(put);
  machine.remap(
    put(start),
    put(reach),
    put(runs),
    put(masses),
    x,
    y,
    dx,
    dy,
    raster.window.columns,
    raster.window.rows,
    ...addresses,
  );
  arrays.forEach((array, k) => take(addresses[k], array));
};
