import { expect, test } from 'vitest';
import { IDENTITY } from '../../src-shared/geometry/pose';
import { framesOf, suppliedPlacements } from '../../src-worker/method/frames';

function frames(...times: number[][]) {
  const agents = times.map((own) => ({ scans: own.map((time) => ({ time, pose: IDENTITY })) }));
  return framesOf(agents, suppliedPlacements(agents)).map(({ time, scans }) => [
    Number(time.toFixed(3)),
    ...scans.map(({ agent, scan }) => `${'ab'[agent]}${scan}`),
  ]);
}

test("frames follow the first agent's scans, and take the others' nearest", () => {
  expect(frames([0, 0.1, 0.2], [0.03, 0.08, 0.13, 0.18])).toEqual([
    [0, 'a0', 'b0'],
    [0.1, 'a1', 'b1', 'b2'],
    [0.2, 'a2', 'b3'],
  ]);
});

test('they go on at the same rate where only others record, and not where nobody does', () => {
  expect(frames([1, 1.1, 1.2, 1.6], [0.82, 1.38, 1.91])).toEqual([
    [0.8, 'b0'],
    [1, 'a0'],
    [1.1, 'a1'],
    [1.2, 'a2'],
    [1.4, 'b1'],
    [1.6, 'a3'],
    [1.9, 'b2'],
  ]);
});
