import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { P } from '../../src-shared/grid/background';
import { conjunction, D, F, fuse, I, massOf, O, S, THETA } from '../../src-shared/grid/mass';
import { combineFree, FREE_MASSES, freeMassOf, occupiedMass } from '../../src-worker/method/observation/masses';
import { transmissionOf } from './plain/ray-casting';

const anyMass = fc
  .array(fc.tuple(fc.integer({ min: 1, max: THETA }), fc.double({ min: 0, max: 0.25, noNaN: true })), { maxLength: 4 })
  .map((focal) => massOf(...focal));
const total = (mass) => mass.reduce((a, b) => a + b);
const expectSame = (a, b) => a.forEach((mass, set) => expect(mass).toBeCloseTo(b[set], 12));

describe('the conjunctive rule', () => {
  test('gives a worked example', () => {
    const combined = conjunction(massOf([F, 0.6], [O, 0.1]), massOf([F, 0.2], [O, 0.5]));
    expect(combined[F]).toBeCloseTo(0.6 * 0.2 + 0.6 * 0.3 + 0.3 * 0.2);
    expect(combined[O]).toBeCloseTo(0.1 * 0.5 + 0.1 * 0.3 + 0.3 * 0.5);
    expect(combined[THETA]).toBeCloseTo(0.09);
    expect(combined[0]).toBeCloseTo(0.6 * 0.5 + 0.1 * 0.2);
  });

  test('is commutative and associative, keeps the total, and is unmoved by ignorance', () => {
    fc.assert(
      fc.property(anyMass, anyMass, anyMass, (a, b, c) => {
        expectSame(conjunction(a, b), conjunction(b, a));
        expectSame(conjunction(conjunction(a, b), c), conjunction(a, conjunction(b, c)));
        expectSame(conjunction(a, massOf()), a);
        expect(total(conjunction(a, b))).toBeCloseTo(1, 12);
      }),
    );
  });

  test("is what two agents' free masses are combined by", () => {
    fc.assert(
      fc.property(fc.nat(255), fc.nat(255), (a, b) => {
        const exact = 255 * conjunction(massOf([F, a / 255]), massOf([F, b / 255]))[F];
        expect(Math.abs(combineFree(a, b) - exact)).toBeLessThan(1);
      }),
    );
  });
});

describe('fusion with the map', () => {
  test.each([
    ['passable and occupied is dynamic', P, O, D],
    ['passable and free is free', P, F, F],
    ['passable and unseen stays passable', P, THETA, P],
    ['static and occupied is static', S, O, S],
    ['the map wins where a wall is seen free', I, F, I],
    ['an unknown cell is as observed', THETA, O, O],
  ])('%s', (_, map, observed, fused) => {
    expectSame(fuse(massOf([map, 1]), massOf([observed, 1])), massOf([fused, 1]));
  });

  test('leaves no conflict, and differs from the conjunctive rule only by it', () => {
    fc.assert(
      fc.property(anyMass, anyMass, (map, observation) => {
        const [fused, plain] = [fuse(map, observation), conjunction(map, observation)];
        expect(fused[0]).toBe(0);
        expect(total(fused)).toBeCloseTo(1, 12);
        for (let set = 1; set <= THETA; set++) expect(fused[set]).toBeGreaterThanOrEqual(plain[set] - 1e-12);
      }),
    );
  });
});

describe('the sensor model', () => {
  const free = (layers, rays, distance) => freeMassOf(FREE_MASSES.graded, transmissionOf(layers, rays), distance);

  test('believes more rays, more layers and nearer cells more', () => {
    expect(free(0b1111, 1, 5)).toBe(Math.ceil(255 * 0.7));
    expect(free(0b1111, 2, 5)).toBe(Math.ceil(255 * (1 - 0.3 ** 2)));
    expect(free(0b0001, 1, 5)).toBeLessThan(free(0b0011, 1, 5));
    expect(free(0b1111, 1, 90)).toBeLessThan(free(0b1111, 1, 5));
    expect(free(0, 0, 5)).toBe(0);
    expect([0, 1, 2].map((reflections) => occupiedMass('graded', reflections))).toEqual([0, 0.95, 1 - 0.05 ** 2]);
  });

  test('with binary masses, one ray decides', () => {
    expect(freeMassOf(FREE_MASSES.binary, transmissionOf(0b0001, 1), 90)).toBe(255);
    expect(occupiedMass('binary', 1)).toBe(1);
  });
});
