import fc from 'fast-check';
import { beforeAll, expect, test } from 'vitest';
import { simulatedCase } from '../../bench/labelling';
import { readCloud } from '../../src-formats/clouds';
import { fusedFrameOf } from '../../src-worker/method/fusion/stage';
import { patchesOf } from '../../src-worker/method/ground/patches';
import { Spline } from '../../src-worker/method/ground/spline';
import { transmissionAt } from '../../src-worker/method/observation/polar-grid';
import { folderMaker } from '../support/labels';
import { scenarioPlan } from '../support/scenario-plan';
import { STREET } from '../support/street';
import { frameWorkloads, KERNELS, PLAIN, scanWorkloads } from './plain/workloads';

const newFolder = folderMaker();

let workloads;
beforeAll(async () => {
  const { agents } = await simulatedCase({
    ...STREET,
    duration: 0.2,
    ground: {
      alongX: [
        [-40, -2],
        [40, 2],
      ],
    },
  });
  const cloud = await readCloud(agents[0].scans[0].source);
  workloads = scanWorkloads({
    ...cloud,
    timeOffsets: new Float32Array(cloud.count).map((_, i) => (0.1 * i) / cloud.count),
  });
  // prettier-ignore
  const creeping = { id: 'creeping', class: 'car', place: { path: [[0, 3], [9, 3]], speed: 1.5 } };
  const run = await scenarioPlan(newFolder(), {
    ...STREET,
    roadUsers: [...STREET.roadUsers, creeping],
    duration: 3.5,
  });
  const frames = [];
  for (const frame of run.frames.keys()) frames.push(await fusedFrameOf(run, frame));
  Object.assign(workloads, frameWorkloads(frames));
});

const both = (name) => [KERNELS, PLAIN].map((functions) => workloads[name](functions));
const largestDifference = (a, b) => a.reduce((most, value, i) => Math.max(most, Math.abs(value - b[i])), 0);

/** Of the cells that either has set. Kernels work in float32, so a ray on a cell's very edge may fall to the other side. */
function disagreement(a, b) {
  const set = [...a.keys()].filter((i) => a[i] || b[i]);
  expect(set.length).toBeGreaterThan(10_000);
  return set.filter((i) => a[i] !== b[i]).length / set.length;
}

test('transformPoints keeps the same points, in the same places', () => {
  const [kernel, plain] = both('transformPoints');
  expect(plain.sources.length).toBeGreaterThan(10_000);
  expect(kernel.sources).toEqual(plain.sources);
  expect(largestDifference(kernel.xyz, plain.xyz)).toBeLessThan(1e-4);
});

test('fitSpline gives the same surface', () => {
  const [kernel, plain] = both('fitSpline');
  expect(largestDifference(plain, plain.toReversed())).toBeGreaterThan(0.5);
  expect(largestDifference(kernel, plain)).toBeLessThan(0.01);
});

test('heightsAbove gives the same heights', () => {
  const [kernel, plain] = both('heightsAbove');
  expect(kernel).toHaveLength(plain.length);
  expect(largestDifference(kernel, plain)).toBeLessThan(1e-4);
});

test('castRays frees the same polar cells', () => {
  const [kernel, plain] = both('castRays').map((packed) => {
    return new Uint8Array(1024 * 256).map((_, i) => transmissionAt(packed, i >> 8, i & 255));
  });
  expect(disagreement(kernel, plain)).toBeLessThan(0.001);
});

test('remap frees the same world cells', () => {
  const [kernel, plain] = both('remap');
  expect(disagreement(kernel.free, plain.free)).toBeLessThan(0.001);
  expect(disagreement(kernel.clearLayers, plain.clearLayers)).toBeLessThan(0.001);
});

test.each([
  ['patchesOf', (patches) => patches.trust.filter((trust) => trust < 1)],
  ['movableByShape', (movable) => movable.filter(Boolean)],
  ['embankmentsOf', (patches) => patches],
  ['foregroundOf', ({ clusters }) => clusters.order.filter((place, k) => place < clusters.order[k - 1])],
  ['structureOf', (structure) => structure.grip.filter((grip) => grip > 0.5)],
  ['Target', (match) => [...Object.values(match.correction), ...match.information].filter(Boolean)],
  ['thinPoints', (thinned) => thinned.weight.filter((weight) => weight > 1)],
  ['blockCounter', (block) => block.dwells.latest.filter((dwell) => dwell > 0 && block.dwells.spans[3 * dwell - 1])],
  ['binReturns', (binned) => binned.cellOfReturn[0].filter((cell) => cell < 0)],
  ['particleGrid', (passes) => passes[1].particles],
])('%s gives the plain version’s results to the bit', (name, tellingPart) => {
  const [kernel, plain] = both(name);
  expect(tellingPart(plain).length).toBeGreaterThan(10);
  expect(kernel).toEqual(plain);
});

const RANGE = 20;
const FAR_OFF = Array(9).fill(1e9);
const within = (metres) => fc.integer({ min: -metres * 64, max: metres * 64 }).map((steps) => steps / 64);
/** Of any length, as kernels take four points at a time; some share a voxel, and what follows the last is far off. */
const fewPoints = fc
  .array(fc.tuple(fc.tuple(within(14), within(14), within(4)), fc.constantFrom(1, 1, 2, 300)), { maxLength: 11 })
  .map((runs) => runs.flatMap(([point, times]) => Array(times).fill(point)))
  .map((points) => ({ count: points.length, xyz: Float32Array.from([...points.flat(), ...FAR_OFF]) }));

function hills() {
  const ground = new Spline(3, RANGE);
  ground.control.set(ground.control.map((_, i) => Math.sin(i) / 4 - 2));
  return ground;
}

test('kernels agree with their plain versions on clouds of a few points, or none', () => {
  fc.assert(
    fc.property(fewPoints, (cloud) => {
      const heights = PLAIN.heightsAbove(hills(), cloud);
      const patches = patchesOf(cloud, 1, RANGE);
      const samples = { ...patches, xyz: Float32Array.of(...patches.xyz, ...FAR_OFF) };
      const [kernel, plain] = [KERNELS, PLAIN].map((functions) => {
        const fitted = hills();
        functions.fitSpline(fitted, samples, { loss: 'gmc', thresholds: [2], smoothness: 0.5, prior: 1 });
        return {
          exact: [functions.patchesOf(cloud, 1, RANGE), functions.thinPoints(cloud, heights)],
          heights: functions.heightsAbove(hills(), cloud),
          control: fitted.control,
        };
      });
      expect(kernel.exact).toEqual(plain.exact);
      expect(largestDifference(kernel.heights, plain.heights)).toBeLessThan(1e-4);
      expect(largestDifference(kernel.control, plain.control)).toBeLessThan(0.01);
    }),
    { seed: 7, numRuns: 200 },
  );
});

test.each([0, 1, 2, 3])('castRays casts the last of 4n + %i rays, and none that follow it', (extra) => {
  // Side by side, since a ray counts only between two others.
  const count = 8 + extra;
  const points = Array.from({ length: count + 3 }, (_, k) => {
    const angle = (2 * Math.PI * (100.5 + k)) / 1024;
    return [15.1 * Math.cos(angle), 15.1 * Math.sin(angle), -2];
  });
  const cloud = { count, xyz: Float32Array.from(points.flat()) };
  const [kernel, plain] = [KERNELS, PLAIN].map((functions) =>
    functions.castRays(cloud, new Float32Array(count), hills(), RANGE),
  );
  expect(plain.reach.filter(Boolean).length).toBeGreaterThanOrEqual(count - 2);
  expect(kernel).toEqual(plain);
});
