import type { Vector3 } from '../../src-shared/geometry/pose';
import type { Random } from '../../src-shared/random';
import { about, across, WHOLE, type Part, type Span } from './parts';
import type { FurnitureKind } from './scenario';

/** Parts that stand on the ground begin a little below it, so that no gap opens on a slope. */
const upTo = (share: number): Span => [-0.1, share];

function post([length, width]: Vector3, x: number, thickness: number, top = 1): Part {
  return { x: about(x, thickness / length), y: across(thickness / width), z: upTo(top), round: 'xy' };
}

/** Evenly spaced places from end to end, about `step` metres apart. */
function along(length: number, step: number): number[] {
  const count = Math.max(1, Math.round(length / step));
  return Array.from({ length: count + 1 }, (_, i) => (i / count - 0.5) * (1 - 0.1 / length));
}

/** Clumps of leaves that make a ragged outline between the heights `from` and 1. */
function foliage(count: number, from: number, porosity: number, random: Random, breadth = 1): Part[] {
  return Array.from({ length: count }, (_, i) => {
    const [length, width] = [Math.min(0.8, random.between(1.8, 3) / count), random.between(0.6, 1)];
    const [x, y] = [(i / (count - 1) - 0.5) * (1 - length), random.between(-0.5, 0.5) * (1 - width)];
    const z: Span = [from, from + (1 - from) * random.between(0.7, 1)];
    return {
      x: about(breadth * x, breadth * length),
      y: about(breadth * y, breadth * width),
      z,
      round: 'xyz',
      porosity,
    };
  });
}

/** The footprint of a lamp post or a street tree is its foot's: what reaches further is above the traffic. */
// prettier-ignore
export const FURNITURE_PARTS: Record<FurnitureKind, (size: Vector3, random: Random) => Part[]> = {
  'lamp-post': (size, random) => [
    post(size, 0, size[0], random.between(0.1, 0.2)), post(size, 0, 0.6 * size[0]),
    { x: WHOLE, y: [0, random.between(2, 7)], z: [0.98, 1] },
  ],
  sign: (size, random) => [
    post(size, 0, 0.07),
    { x: WHOLE, y: [0.3, 0.5], z: [1 - (size[0] * random.between(0.7, 1.5)) / size[2], 1], round: random.pick(['xz', undefined]) },
  ],
  bollard: (size) => [post(size, 0, Math.min(size[0], size[1]))],
  cone: () => [{ x: across(0.7), y: across(0.7), z: [0, 1], top: { x: across(0.12), y: across(0.12) } }],
  bin: () => [
    { x: across(0.7), y: across(0.74), z: [0.03, 0.92], top: { x: across(0.92), y: across(0.94) } },
    { x: WHOLE, y: WHOLE, z: [0.92, 1], round: 'xy', radius: 1.3 },
  ],
  'litter-bin': (size, random) => [post(size, 0, 0.08), { x: WHOLE, y: WHOLE, z: [random.pick([0, 0.4]), 1], round: 'xy' }],
  'ticket-machine': (_, random) => [{ x: across(random.between(0.3, 1)), y: across(0.7), z: upTo(0.5) }, { x: WHOLE, y: WHOLE, z: [0.5, 1], round: 'xz', radius: 1.3 }],
  cabinet: () => [{ x: WHOLE, y: WHOLE, z: upTo(1) }],
  bench: (size) => [
    { x: WHOLE, y: WHOLE, z: [0.45, 0.53] }, { x: WHOLE, y: [0.38, 0.5], z: [0.6, 1] }, post(size, -0.4, 0.15, 0.5), post(size, 0.4, 0.15, 0.5),
  ],
  skip: () => [
    { x: across(0.6), y: across(0.94), z: upTo(0.6), top: { x: across(0.95) } },
    ...[-0.48, 0.48].flatMap((edge): Part[] => [
      { x: WHOLE, y: about(edge, 0.04), z: [0.6, 1], top: { x: across(0.6) } }, { x: about(edge, 0.04), y: WHOLE, z: [0.58, 0.75] },
    ]),
  ],
  container: () => [{ x: WHOLE, y: WHOLE, z: [0.03, 1] }],
  shelter: (size) => [
    { x: WHOLE, y: WHOLE, z: [0.94, 1] },
    { x: WHOLE, y: [0.46, 0.49], z: [0.06, 0.94], clarity: 0.75 },
    { x: [-0.5, -0.49], y: WHOLE, z: [0.06, 0.94], clarity: 0.75 },
    { x: [0.46, 0.5], y: WHOLE, z: [0.08, 0.94] },
    { x: across(0.55), y: [0.18, 0.44], z: [0.17, 0.2] },
    ...along(size[0], 1.4).map((x): Part => ({ ...post(size, x, 0.08), y: [0.44, 0.5] })),
  ],
  barrier: (size, random) => random.pick<Part[]>([
    [{ x: WHOLE, y: WHOLE, z: upTo(1), top: { y: across(0.3) } }],
    [...[0.45, 0.88].map((z): Part => ({ x: WHOLE, y: across(0.1), z: about(z, 0.24) })), ...along(size[0], 2).map((x) => post(size, x, 0.07))],
  ]),
  fence: (size, random) => [
    { x: WHOLE, y: across(0.2), z: upTo(1), clarity: random.between(0.3, 0.85) }, ...along(size[0], 2.5).map((x) => post(size, x, 0.08)),
  ],
  wall: ([length], random) => [
    { x: WHOLE, y: across(0.55), z: upTo(random.between(0.4, 0.85)) },
    ...[-1, 1].map((end): Part => ({ x: about(end * (0.5 - 0.22 / length), 0.44 / length), y: WHOLE, z: upTo(1) })),
  ],
  bush: (_, random) => [
    { x: across(0.85), y: across(0.85), z: upTo(0.92), round: 'xyz', porosity: random.between(0.05, 0.2) },
    ...foliage(4, 0, random.between(0.2, 0.6), random),
  ],
  'trimmed-hedge': (_, random) => [{ x: WHOLE, y: WHOLE, z: upTo(1), top: { y: across(0.85) }, porosity: random.between(0.05, 0.18) }],
  'ragged-hedge': ([length], random) => foliage(Math.ceil(length / 0.7) + 1, -0.25, random.between(0.12, 0.4), random),
  'young-tree': (size, random) => [post(size, 0, random.between(0.06, 0.16), 0.7), ...foliage(3, random.between(0.3, 0.55), 0.6, random)],
  'street-tree': (size, random) => [post(size, 0, size[0], 0.7), ...foliage(4, 0.5, 1, random, (0.6 * size[2]) / size[0])],
};
