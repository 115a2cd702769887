import fc from 'fast-check';
import { beforeAll, expect, test } from 'vitest';
import { frameWorkloads, KERNELS, scanWorkloads, TWINS } from '../../bench/speed/kernels';
import { simulatedCase } from '../../bench/labelling';
import { readCloud } from '../../src-formats/clouds';
import { FusedFrame } from '../../src-worker/fusion/fused-frame';
import { Spline } from '../../src-worker/ground/spline';
import { Transmissions } from '../../src-worker/observation/polar-grid';
import { folderMaker } from '../support/labels';
import { scenarioPlan } from '../support/scenario-plan';
import { STREET } from '../support/street';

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
  const plan = await scenarioPlan(newFolder(), {
    ...STREET,
    roadUsers: [...STREET.roadUsers, creeping],
    duration: 3.5,
  });
  const frames = [];
  for (const frame of plan.frames.keys()) frames.push(await FusedFrame.of(plan, frame));
  Object.assign(workloads, frameWorkloads(frames));
});

const both = (name) => [KERNELS, TWINS].map((functions) => workloads[name](functions));
const largestDifference = (a, b) => a.reduce((most, value, i) => Math.max(most, Math.abs(value - b[i])), 0);

/** Of the cells that either has set. Kernels work in float32, so a ray on a cell's very edge may fall to the other side. */
function disagreement(a, b) {
  const set = [...a.keys()].filter((i) => a[i] || b[i]);
  expect(set.length).toBeGreaterThan(10_000);
  return set.filter((i) => a[i] !== b[i]).length / set.length;
}

test('transformPoints keeps the same points, in the same places', () => {
  const [kernel, twin] = both('transformPoints');
  expect(twin.sources.length).toBeGreaterThan(10_000);
  expect(kernel.sources).toEqual(twin.sources);
  expect(largestDifference(kernel.xyz, twin.xyz)).toBeLessThan(1e-4);
});

test('fitSpline gives the same surface', () => {
  const [kernel, twin] = both('fitSpline');
  expect(largestDifference(twin, twin.toReversed())).toBeGreaterThan(0.5);
  expect(largestDifference(kernel, twin)).toBeLessThan(0.01);
});

test('heightsAbove gives the same heights', () => {
  const [kernel, twin] = both('heightsAbove');
  expect(kernel).toHaveLength(twin.length);
  expect(largestDifference(kernel, twin)).toBeLessThan(1e-4);
});

test('castRays frees the same polar cells', () => {
  const [kernel, twin] = both('castRays').map((packed) => {
    const cells = new Transmissions(packed);
    return new Uint8Array(1024 * 256).map((_, i) => cells.at(i >> 8, i & 255));
  });
  expect(disagreement(kernel, twin)).toBeLessThan(0.001);
});

test('remap frees the same world cells', () => {
  const [kernel, twin] = both('remap');
  expect(disagreement(kernel.free, twin.free)).toBeLessThan(0.001);
  expect(disagreement(kernel.clearLayers, twin.clearLayers)).toBeLessThan(0.001);
});

test.each([
  ['patchesOf', (patches) => patches.trust.filter((trust) => trust < 1)],
  ['thinPoints', (thinned) => thinned.weight.filter((weight) => weight > 1)],
  ['movableByShape', (movable) => movable.filter(Boolean)],
  ['embankmentsOf', (patches) => patches],
  ['structureOf', (structure) => structure.grip.filter((grip) => grip > 0.5)],
  ['withTarget', (match) => [...Object.values(match.correction), ...match.information].filter(Boolean)],
  ['blockCounter', (block) => block.dwells.latest.filter((dwell) => dwell > 0 && block.dwells.spans[3 * dwell - 1])],
  ['fuseCells', (fused) => fused.dwelling.filter(Boolean)],
  ['freeMassesOf', (masses) => masses.filter((mass) => mass > 0)],
  ['clusterByDensity', ({ labels }) => labels.filter((label) => label > 1)],
  ['classifyCells', ({ cells }) => cells.vx.filter((vx) => Math.abs(vx) > 1)],
  ['classifyReturns', ({ scans }) => scans[0].cluster.filter((cluster) => cluster > 0)],
  ['foregroundOf', ({ clusters }) => clusters.order.filter((place, k) => place < clusters.order[k - 1])],
  ['closestHeading', (headings) => headings.filter(Boolean)],
  ['columnSums', (columns) => columns.filter(({ movable, low }) => movable > 1 && low > 1)],
  ['clusterPoints', ({ labels }) => labels.filter((label) => label > 1)],
  ['binReturns', (binned) => binned.cellOfReturn[0].filter((cell) => cell < 0)],
  ['particleGrid', (passes) => passes[1].particles],
  ['smoothGrids', (grid) => grid.vx.filter((vx) => Math.abs(vx) > 1)],
])('%s gives its twin’s results to the bit', (name, tellingPart) => {
  const [kernel, twin] = both(name);
  expect(tellingPart(twin).length).toBeGreaterThan(10);
  expect(kernel).toEqual(twin);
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

test('kernels agree with their twins on clouds of a few points, or none', () => {
  fc.assert(
    fc.property(fewPoints, (cloud) => {
      const heights = TWINS.heightsAbove(hills(), cloud);
      const patches = TWINS.patchesOf(cloud, 1, RANGE);
      const samples = { ...patches, xyz: Float32Array.of(...patches.xyz, ...FAR_OFF) };
      const [kernel, twin] = [KERNELS, TWINS].map((functions) => {
        const fitted = hills();
        functions.fitSpline(fitted, samples, { loss: 'gmc', thresholds: [2], smoothness: 0.5, prior: 1 });
        return {
          exact: [functions.patchesOf(cloud, 1, RANGE), functions.thinPoints(cloud, heights)],
          heights: functions.heightsAbove(hills(), cloud),
          control: fitted.control,
        };
      });
      expect(kernel.exact).toEqual(twin.exact);
      expect(largestDifference(kernel.heights, twin.heights)).toBeLessThan(1e-4);
      expect(largestDifference(kernel.control, twin.control)).toBeLessThan(0.01);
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
  const [kernel, twin] = [KERNELS, TWINS].map((functions) =>
    functions.castRays(cloud, new Float32Array(count), hills(), RANGE),
  );
  expect(twin.reach.filter(Boolean).length).toBeGreaterThanOrEqual(count - 2);
  expect(kernel).toEqual(twin);
});
