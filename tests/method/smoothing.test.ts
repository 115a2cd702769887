import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Random } from '../../src-shared/random';
import { predictMasses, updateMasses } from './plain/evidential-masses';
import { DynamicGridBuilder } from '../../src-worker/method/dynamics/grid-filter';
import { carryBack } from '../../src-worker/method/dynamics/reweighting';
import { smoothGrids, smoothMasses } from '../../src-worker/method/dynamics/smoothing';

const SETS = ['F', 'S', 'D', 'SD', 'FD', 'Θ'];
const massesOf = (focal) => Float64Array.from(SETS, (set) => focal[set] ?? 0);
const total = (masses) => masses.reduce((a, b) => a + b);
const share = fc.double({ min: 0, max: 1, noNaN: true });
const anyMasses = fc
  .array(fc.integer({ min: 0, max: 9 }), { minLength: 5, maxLength: 5 })
  .map((parts) => Float64Array.from([...parts, 1], (part) => part / (total(parts) + 1)));

function smoothed(forward, backward) {
  const result = new Float64Array(7);
  smoothMasses(forward, backward, result);
  return result.subarray(0, 6);
}

describe('two-filter smoothing', () => {
  test.each([
    ['SD', 'FD', 'D'],
    ['SD', 'S', 'S'],
    ['F', 'S', 'F'],
    ['S', 'F', 'F'],
    ['F', 'D', 'F'],
    ['D', 'F', 'FD'],
    ['SD', 'F', 'FD'],
    ['S', 'D', 'SD'],
    ['D', 'S', 'SD'],
  ])('%s going forward and %s going backward is %s', (forward, backward, result) => {
    expect(smoothed(massesOf({ [forward]: 1 }), massesOf({ [backward]: 1 }))).toEqual(massesOf({ [result]: 1 }));
  });

  test('the conflict that Table I leaves is normalised away', () => {
    const result = smoothed(massesOf({ S: 0.5, Θ: 0.5 }), massesOf({ FD: 0.5, Θ: 0.5 }));
    massesOf({ S: 1 / 3, FD: 1 / 3, Θ: 1 / 3 }).forEach((mass, k) => expect(result[k]).toBeCloseTo(mass));
    expect(smoothed(massesOf({ S: 1 }), massesOf({ FD: 1 }))).toEqual(massesOf({ Θ: 1 }));
  });

  test('masses sum to 1, and a pass that knows nothing changes nothing', () => {
    fc.assert(
      fc.property(anyMasses, anyMasses, (a, b) => {
        expect(total(smoothed(a, b))).toBeCloseTo(1, 9);
        smoothed(a, massesOf({ Θ: 1 })).forEach((mass, k) => expect(mass).toBeCloseTo(a[k], 9));
      }),
    );
  });

  test("velocities are weighted by each pass's dynamic mass", () => {
    const gridOf = (...cells) => {
      const builder = new DynamicGridBuilder(cells.length);
      for (const [column, dynamic, vx] of cells) builder.add(column, 0, massesOf({ D: dynamic }), 0, vx, 0);
      return builder.build();
    };
    const grid = smoothGrids(gridOf([0, 0.6, 8], [1, 0.2, NaN]), gridOf([2, 0.4, 5], [1, 0.2, 3], [0, 0.2, 12]));
    expect([...grid.column]).toEqual([0, 1, 2]);
    [9, 3, 5].forEach((vx, k) => expect(grid.vx[k]).toBeCloseTo(vx, 1));
  });
});

test("the filter's masses stay a mass function through any measurements", () => {
  fc.assert(
    fc.property(anyMasses, fc.array(fc.tuple(share, share, fc.boolean(), share)), (start, steps) => {
      const masses = Float32Array.from(start.subarray(0, 5));
      for (const [arriving, measured, occupied, crowding] of steps) {
        predictMasses(masses, arriving);
        updateMasses(masses, occupied ? measured / 2 : 0, occupied ? 0 : measured / 2, crowding);
        expect(Math.min(...masses)).toBeGreaterThan(-1e-6);
        expect(total(masses)).toBeLessThan(1 + 1e-5);
      }
    }),
  );
});

test('reweighting by the index agrees with the sum over all pairs', () => {
  const random = new Random(3);
  const noise = { position: 0.05, velocity: 0.4 };
  const before = Array.from({ length: 300 }, () => [
    random.uniform(),
    random.uniform(),
    5 + random.normal(),
    random.normal(),
    random.uniform(),
  ]);
  const after = before.map(([x, y, vx, vy]) => [
    x + 0.1 * vx + 0.02 * random.normal(),
    y + 0.1 * vy + 0.02 * random.normal(),
    vx + 0.2 * random.normal(),
    vy + 0.2 * random.normal(),
    random.uniform(),
  ]);
  const transition = ([x, y, vx, vy, weight], to) =>
    weight *
    Math.exp(
      -((to[0] - x - 0.1 * vx) ** 2 + (to[1] - y - 0.1 * vy) ** 2) / (2 * noise.position ** 2) -
        ((to[2] - vx) ** 2 + (to[3] - vy) ** 2) / (2 * noise.velocity ** 2),
    );
  const reaching = after.map((to) => total(before.map((from) => transition(from, to))));
  const exact = before.map((from) => total(after.map((to, j) => (to[4] * transition(from, to)) / reaching[j])));

  const frameOf = (time, particles) => ({ time, particles: Float32Array.from(particles.flat()) });
  const later = Float64Array.from(after, (particle) => particle[4]);
  const weights = carryBack(frameOf(0, before), frameOf(0.1, after), later, noise);
  expect(total(exact.map((weight, i) => Math.abs(weight - weights[i]))) / total(exact)).toBeLessThan(0.02);
});
