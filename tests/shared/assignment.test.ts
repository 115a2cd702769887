import fc from 'fast-check';
import { expect, test } from 'vitest';
import { assign } from '../../src-shared/assignment';
import { cheapestPairs, heaviestPairs } from '../../src-shared/metrics/pairing';
import { sum } from '../../src-shared/statistics';

/** The costs of the pairs of every partial pairing. */
function pairings(cost: number[][], row = 0, taken: number[] = []): number[][] {
  if (row === cost.length) return [[]];
  const paired = cost[row].flatMap((value, column) =>
    value === Infinity || taken.includes(column)
      ? []
      : pairings(cost, row + 1, [...taken, column]).map((rest) => [value, ...rest]),
  );
  return [...paired, ...pairings(cost, row + 1, taken)];
}

const best = (cost: number[][]) => pairings(cost).sort((a, b) => b.length - a.length || sum(a) - sum(b))[0];

const matrices = (cell: fc.Arbitrary<number>) =>
  fc
    .integer({ min: 1, max: 5 })
    .chain((n) => fc.array(fc.array(cell, { minLength: n, maxLength: n }), { minLength: 1, maxLength: 5 }));

const linksOf = (cost: number[][]) =>
  cost.flatMap((row, truth) => row.map((value, found) => ({ truth, found, value }))).filter((l) => l.value < Infinity);

test('finds the cheapest pairing where the greedy one is dearer', () => {
  // prettier-ignore
  const cost = [[82, 83, 69, 92], [77, 37, 49, 92], [11, 69, 5, 86], [8, 9, 98, 23]];
  expect(assign(cost).map(([, column]) => column)).toEqual([2, 1, 0, 3]);
});

test('leaves the dearest rows or columns of an oblong matrix unpaired', () => {
  expect(assign([[5, 1, 3]])).toEqual([[0, 1]]);
  expect(assign([[5], [1], [3]])).toEqual([[1, 0]]);
});

test('prefers two dear pairs to one cheap one, and never takes a forbidden pair', () => {
  // prettier-ignore
  expect(assign([[0.1, 1.9], [1.9, Infinity]])).toEqual([[0, 1], [1, 0]]);
  expect(assign([[Infinity]])).toEqual([]);
  expect(assign([])).toEqual([]);
  expect(assign([[], []])).toEqual([]);
});

test('equals brute force, with ties, negative and forbidden costs', () => {
  const cell = fc.oneof(
    fc.integer({ min: -3, max: 3 }),
    fc.double({ min: -50, max: 50, noNaN: true }),
    fc.constant(Infinity),
  );
  fc.assert(
    fc.property(matrices(cell), (cost) => {
      const [pairs, sparse, expected] = [assign(cost), cheapestPairs(linksOf(cost), (l) => l.value), best(cost)];
      expect(new Set(pairs.map(([row]) => row)).size).toBe(expected.length);
      expect(new Set(pairs.map(([, column]) => column)).size).toBe(expected.length);
      expect(sum(pairs.map(([row, column]) => cost[row][column]))).toBeCloseTo(sum(expected), 8);
      expect(sparse).toHaveLength(expected.length);
      expect(sum(sparse.map((l) => l.value))).toBeCloseTo(sum(expected), 8);
    }),
    { numRuns: 500 },
  );
});

test('the heaviest pairing equals brute force', () => {
  fc.assert(
    fc.property(matrices(fc.oneof(fc.integer({ min: 1, max: 30 }), fc.constant(Infinity))), (weights) => {
      const pairs = heaviestPairs(linksOf(weights), (l) => l.value);
      expect(sum(pairs.map((l) => l.value))).toBe(Math.max(...pairings(weights).map(sum)));
    }),
    { numRuns: 300 },
  );
});
