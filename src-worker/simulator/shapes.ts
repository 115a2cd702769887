import { poseFromEuler, type Pose, type Vector3 } from '../../src-shared/geometry/pose';
import type { Random } from '../../src-shared/random';
import { FURNITURE_PARTS } from './furniture';
import { heightAt } from './ground';
import { across, solidsOf, wheels, WHOLE, type Part, type Solid, type Span } from './parts';
import { STRIDE } from './people';
import type { Ground, RoadUser, Scenery } from './scenario';

type Class = RoadUser['class'];

export const USUAL_SIZES: Record<Class, Vector3> = {
  car: [4.5, 1.85, 1.5],
  van: [5.3, 2, 2.2],
  truck: [8, 2.5, 3.3],
  bus: [11.5, 2.55, 3.1],
  motorcycle: [2.1, 0.8, 1.55],
  cyclist: [1.8, 0.65, 1.75],
  pedestrian: [0.65, 0.6, 1.75],
  other: [1, 1, 1],
};

/** Arms, head and trunk, from `hip` up. */
function upperBody(x: Span, hip: number): Part[] {
  const [middle, half] = [(x[0] + x[1]) / 2, (x[1] - x[0]) / 3];
  return [
    { x, y: WHOLE, z: [hip - 0.08, 0.9], round: 'xyz' },
    { x: [middle - half, middle + half], y: across(0.32), z: [0.86, 1], round: 'xyz' },
  ];
}

// prettier-ignore
const PARTS: Record<Class, (travelled: number) => Part[]> = {
  car: () => [
    { x: WHOLE, y: WHOLE, z: [0.14, 0.62] },
    { x: [-0.36, 0.18], y: across(0.86), z: [0.62, 1] },
    ...wheels([-0.3, 0.3], 0.06, 0.2),
  ],
  van: () => [
    { x: WHOLE, y: WHOLE, z: [0.11, 0.52] },
    { x: [-0.5, 0.33], y: across(0.96), z: [0.52, 1] },
    ...wheels([-0.3, 0.32], 0.055, 0.15),
  ],
  truck: () => [
    { x: [0.27, 0.5], y: across(0.94), z: [0.12, 0.8] },
    { x: [-0.5, 0.24], y: WHOLE, z: [0.3, 1] },
    { x: [-0.48, 0.27], y: across(0.5), z: [0.14, 0.3] },
    ...wheels([-0.3, 0.36], 0.06, 0.3),
  ],
  bus: () => [{ x: WHOLE, y: WHOLE, z: [0.1, 1] }, ...wheels([-0.25, 0.3], 0.04, 0.15)],
  motorcycle: () => [
    { x: WHOLE, y: across(0.2), z: [0, 0.4] },
    { x: [-0.35, 0.35], y: across(0.6), z: [0.22, 0.62] },
    ...upperBody([-0.18, 0.1], 0.55),
  ],
  cyclist: () => [
    { x: WHOLE, y: across(0.15), z: [0, 0.45], porosity: 0.15 },
    { x: [-0.12, 0.08], y: across(0.6), z: [0.15, 0.56] },
    ...upperBody([-0.18, 0.14], 0.55),
  ],
  pedestrian: (travelled) => {
    const swing = 0.36 * Math.sin((2 * Math.PI * travelled) / STRIDE);
    return [
      { x: [swing - 0.13, swing + 0.13], y: [0.03, 0.3], z: [0, 0.52] },
      { x: [-swing - 0.13, -swing + 0.13], y: [-0.3, -0.03], z: [0, 0.52] },
      ...upperBody([-0.28, 0.28], 0.48),
    ];
  },
  other: () => [{ x: WHOLE, y: WHOLE, z: [0, 1] }],
};

/** The plain blocks of a road user that has no body. `base` is the middle of its footprint, on the ground. */
export function plainSolids(name: Class, size: Vector3, base: Pose, travelled: number, owner: number): Solid[] {
  return solidsOf(PARTS[name](travelled), base, size, owner);
}

function sceneryParts({ kind, length, width, height }: Scenery, random: Random): Part[] {
  // Sunk well into the ground, so that no gap opens beneath it on a slope.
  const z: Span = [-(0.1 * Math.max(length, width)) / height, 1];
  switch (kind) {
    case 'solid':
      return [{ x: WHOLE, y: WHOLE, z }];
    case 'hedge':
      return [{ x: WHOLE, y: WHOLE, z, porosity: 0.3 }];
    case 'tree':
      return [
        { x: across(0.35 / length), y: across(0.35 / width), z: [z[0], 0.6] },
        { x: WHOLE, y: WHOLE, z: [0.33, 1], round: 'xyz', porosity: 1.2 },
      ];
    default:
      return FURNITURE_PARTS[kind]([length, width, height], random);
  }
}

export function scenerySolids(item: Scenery, ground: Ground, random: Random): Solid[] {
  const { x, y, yaw, length, width, height } = item;
  const base = poseFromEuler([x, y, heightAt(ground, x, y)], 0, 0, yaw);
  return solidsOf(sceneryParts(item, random), base, [length, width, height], -1);
}
