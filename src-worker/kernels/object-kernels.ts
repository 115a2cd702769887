import { HEIGHT_STEP } from '../../src-shared/model/scene';
import { M_D, M_S, MASS_COUNT } from '../dynamics/grid-filter';
import type * as classification from '../objects/classification';
import type * as closeness from '../objects/closeness';
import type * as dbscan from '../objects/dbscan';
import type * as density from '../objects/density-segmenter';
import { MAX_CLUSTERS } from '../objects/evidence';
import type * as foreground from '../objects/foreground';
import { TIME_STEP } from '../observation/returns';
import { putRays } from './frame-data';
import { machine } from './machine';

/* The kernels that classify returns, group them and box them. Each gives the results of its plain twin to the bit. */

const { kernels } = machine;

export const classifyCells: typeof classification.classifyCells = ({ cells, set, dwelling, settings }, grid) => {
  machine.begin();
  const estimates = [grid.column, grid.row, grid.masses, grid.vx, grid.vy].map((array) => machine.put(array));
  kernels.useEstimates(...estimates, grid.row.length, MASS_COUNT, M_S, M_D);
  const arrays = [cells.column, cells.row, set, dwelling].map((array) => machine.put(array));
  const count = kernels.classifyCells(...arrays, cells.size, Number(settings.tracking), settings.cellSize);
  const [x, y, vx, vy] = [2, 3, 4, 5].map((result) => machine.result(result, Float32Array, count));
  return {
    evidence: machine.result(0, Uint8Array, cells.size),
    members: machine.result(1, Int32Array, count),
    cells: { x, y, vx, vy },
  };
};

export const classifyReturns: typeof classification.classifyReturns = (
  frame,
  { evidence, members, cells },
  segments,
) => {
  const count = Math.min(MAX_CLUSTERS, segments.count);
  machine.begin();
  const arrays = [evidence, members, segments.labels, cells.vx, cells.vy].map((array) => machine.put(array));
  kernels.useClusters(...arrays, evidence.length, members.length, count);
  const [vx, vy] = [0, 1].map((result) => machine.result(result, Float32Array, count));
  const mark = machine.mark();
  const scans = frame.scans.map(({ polar: { returns } }, k) => {
    machine.begin(mark);
    const own = [frame.cellOfReturn[k], returns.height, returns.movable].map((array) => machine.put(array));
    const size = kernels.classifyReturns(...own, returns.obstacleCount, HEIGHT_STEP);
    return {
      index: machine.result(0, Int32Array, size),
      evidence: machine.result(1, Uint8Array, size),
      cluster: machine.result(2, Int16Array, size),
    };
  });
  return { scans, vx, vy };
};

export const clusterPoints: typeof dbscan.clusterPoints = ({ x, y }, radius, minPoints) => {
  machine.begin();
  const count = kernels.clusterPoints(machine.putNumbers(x), machine.putNumbers(y), x.length, radius, minPoints);
  return { labels: machine.result(0, Int32Array, x.length), count };
};

export const clusterByDensity: typeof density.clusterByDensity = ({ x, y, vx, vy }, frame) => {
  machine.begin();
  putRays(machine, frame);
  const arrays = [machine.putNumbers(x), machine.putNumbers(y), machine.put(vx), machine.put(vy)];
  const count = kernels.clusterByDensity(...arrays, x.length, frame.settings.cellSize);
  return { labels: machine.result(0, Int32Array, x.length), count };
};

export const foregroundOf: typeof foreground.foregroundOf = (frameTime, scans, classified) => {
  const size = classified.scans.reduce((total, { index }) => total + index.length, 0);
  const clusterCount = classified.vx.length;
  machine.begin();
  kernels.startForeground(size, clusterCount, HEIGHT_STEP);
  const mark = machine.mark();
  scans.forEach(({ polar, sensor, z, cos, sin, time }, k) => {
    const { xyz, height, time: times, weight } = polar.returns;
    const { index, evidence, cluster } = classified.scans[k];
    machine.begin(mark);
    const arrays = [xyz, height, times, weight, index, evidence, cluster].map((array) => machine.put(array));
    const delay = Math.round((time - frameTime) / TIME_STEP);
    kernels.addForeground(...arrays, index.length, k, delay, sensor.x, sensor.y, z, cos, sin);
  });
  const buckets = kernels.finishForeground(clusterCount);
  const { buffer } = machine.result(0, Uint8Array, 17 * size);
  const [x, y, groundZ] = [0, 4, 8].map((at) => new Float32Array(buffer, at * size, size));
  const [height, weight, scan, evidence] = [12, 14, 15, 16].map((at) => new Uint8Array(buffer, at * size, size));
  const integers = (result: number, length: number): Int32Array => machine.result(result, Int32Array, length);
  const start = integers(4, clusterCount + 1);
  return {
    x,
    y,
    groundZ,
    height,
    time: new Int8Array(buffer, 13 * size, size),
    weight,
    scan,
    evidence,
    buckets: { column: integers(1, buckets), row: integers(2, buckets), start: integers(3, buckets + 1) },
    clusters: { start, order: integers(5, start[clusterCount]) },
    lateness: integers(6, 1)[0],
  };
};

export const closestHeading: typeof closeness.closestHeading = ({ x, y }, headings) => {
  machine.begin();
  const xs = machine.putNumbers(x);
  const ys = machine.putNumbers(y);
  const cosines = machine.putNumbers(headings.map(Math.cos));
  const sines = machine.putNumbers(headings.map(Math.sin));
  return headings[kernels.closestHeading(xs, ys, x.length, cosines, sines, headings.length)];
};
