import { beforeAll, expect, test } from 'vitest';
import { KERNELS, TWINS, workloadsOf } from '../../bench/speed/kernels';
import { simulatedCase } from '../../bench/labelling';
import { readCloud } from '../../src-formats/clouds';
import { Transmissions } from '../../src-worker/observation/polar-grid';
import { STREET } from '../support/street';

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
  workloads = workloadsOf({
    ...cloud,
    timeOffsets: new Float32Array(cloud.count).map((_, i) => (0.1 * i) / cloud.count),
  });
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
