import fc from 'fast-check';
import { expect, test } from 'vitest';
import { dbscan } from '../../src-worker/numeric/dbscan';

const cluster = (points, radius, minPoints, linked?) =>
  dbscan({
    x: points.map(([x]) => x),
    y: points.map(([, y]) => y),
    radius: points.map(() => radius),
    minPoints,
    linked,
  });
const onLine = (...xs) => xs.map((x) => [x, 0]);

test('core points chain, border points join without chaining, and the rest is noise', () => {
  const { labels, count } = cluster(onLine(0, 0.1, 0.2, 0.3, 1.25, 2.2, 5, 5.1, 5.2, 5.3, 9), 1, 4);
  expect([...labels]).toEqual([0, 0, 0, 0, 0, -1, 1, 1, 1, 1, -1]);
  expect(count).toBe(2);
});

test('a further condition parts neighbours', () => {
  const sameSide = (a, b) => a < 2 === b < 2;
  expect([...cluster(onLine(0, 0.5, 1, 1.5), 1, 2, sameSide).labels]).toEqual([0, 0, 1, 1]);
});

test('of two radii, the smaller counts', () => {
  const labelsWith = (radius) => [...dbscan({ x: [0, 1], y: [0, 0], radius, minPoints: 2 }).labels];
  expect(labelsWith([2, 0.5])).toEqual([-1, -1]);
  expect(labelsWith([2, 1.5])).toEqual([0, 0]);
});

test('no points make no cluster', () => {
  expect(cluster([], 1, 2).count).toBe(0);
});

test('the result meets the definition', () => {
  const coordinate = fc.integer({ min: -20, max: 20 }).map((quarters) => quarters / 4);
  const clouds = fc.array(fc.tuple(coordinate, coordinate), { maxLength: 70, size: 'max' });
  fc.assert(
    fc.property(clouds, fc.constantFrom(0.6, 1.1, 1.7), fc.integer({ min: 1, max: 5 }), (points, radius, minPoints) => {
      const { labels, count } = cluster(points, radius, minPoints);
      const near = points.map(([x, y]) =>
        [...points.keys()].filter((j) => Math.hypot(points[j][0] - x, points[j][1] - y) <= radius),
      );
      const isCore = (i) => near[i].length >= minPoints;
      const cores = near.map((all) => all.filter(isCore));
      points.forEach((_, i) => {
        const allowed = cores[i].length > 0 ? cores[i].map((j) => labels[j]) : [-1];
        expect(isCore(i) ? new Set(allowed).size === 1 : allowed.includes(labels[i])).toBe(true);
      });
      const reached = new Set();
      const visit = (i) => reached.has(i) || (reached.add(i), cores[i].forEach(visit));
      const components = [...points.keys()].filter((i) => isCore(i) && !reached.has(i) && (visit(i), true));
      expect(components.map((i) => labels[i]).sort((a, b) => a - b)).toEqual([...Array(count).keys()]);
    }),
  );
});
