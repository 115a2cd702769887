import { describe, expect, test } from 'vitest';
import { Random } from '../../src-shared/random';
import { fitGround } from '../../src-worker/method/ground/ground';

const RANGE = 50;
const TERRAINS = {
  'flat ground under a car': () => -1.7,
  'flat ground under a tall mast': () => -9,
  'a slope of 12 %': (x) => -2 + 0.12 * x,
  'a crest': (x) => -2 - 0.002 * x * x,
  'the top of an embankment 3 m high': (_, y) => -2 - Math.max(0, Math.min(3, (Math.abs(y) - 8) / 3)),
  'a cutting 4 m deep': (_, y) => -2 + Math.max(0, Math.min(4, (Math.abs(y) - 8) / 2)),
};
/** Cars and a lorry, as x, y, length, width and height. No ground is seen under them. */
const VEHICLES = [
  [10, 3, 4.5, 1.9, 1.5],
  [-20, -4, 4.5, 1.9, 1.5],
  [25, -3, 12, 2.5, 3.5],
];

function cloudOver(terrain) {
  const random = new Random(1);
  const points = [];
  for (let i = 0; i < 40_000; i++) {
    const [range, angle] = [3 + 42 * random.uniform() ** 2, 2 * Math.PI * random.uniform()];
    const [x, y] = [range * Math.cos(angle), range * Math.sin(angle)];
    const on = VEHICLES.find(
      ([cx, cy, length, width]) => Math.abs(x - cx) < length / 2 && Math.abs(y - cy) < width / 2,
    );
    // A wet road mirrors a few returns to below it.
    const above = on ? on[4] : i % 2000 === 0 ? -2 : 0;
    points.push(x, y, terrain(x, y) + above + 0.02 * random.normal());
  }
  return { count: points.length / 3, xyz: Float32Array.from(points) };
}

describe.each(['tls', 'gmc'] as const)('the ground by %s', (groundLoss) => {
  test.each(Object.entries(TERRAINS))('follows %s, and stays under vehicles', (_, terrain) => {
    const ground = fitGround(cloudOver(terrain), { range: RANGE, groundLoss });
    const errorAt = (x, y) => Math.abs(ground.heightAt(x, y) - terrain(x, y));
    const errors = [];
    for (let x = -28; x <= 28; x++) for (let y = -28; y <= 28; y++) errors.push(errorAt(x, y));
    // Returns count as obstacles from 0.25 m up.
    expect(errors.filter((error) => error < 0.25).length / errors.length).toBeGreaterThan(0.98);
    for (const [x, y] of VEHICLES) expect(errorAt(x, y)).toBeLessThan(0.2);
  });
});

test('an empty cloud has a ground all the same', () => {
  const ground = fitGround({ count: 0, xyz: new Float32Array(0) }, { range: RANGE, groundLoss: 'tls' });
  expect(ground.heightAt(3, 4)).toBe(0);
});
