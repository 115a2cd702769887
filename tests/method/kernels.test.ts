import { beforeAll, expect, test } from 'vitest';
import { frameWorkloads, KERNELS, scanWorkloads, TWINS } from '../../bench/speed/kernels';
import { simulatedCase } from '../../bench/labelling';
import { readCloud } from '../../src-formats/clouds';
import { FusedFrame } from '../../src-worker/fusion/fused-frame';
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
