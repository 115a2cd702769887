import { compose, IDENTITY, poseFromEuler, type Pose, type Vector3 } from '../../src-shared/geometry/pose';
import { heightAt } from './ground';
import type { Ground, RoadUser, Scenery } from './scenario';

/** What a ray can hit: a cuboid, or the ellipsoid that fills it. */
export interface Solid {
  pose: Pose;
  /** Half sizes. */
  reach: Vector3;
  round: boolean;
  /** Mean free path of a ray inside it, in metres; 0 if it is opaque. */
  porosity: number;
  /** Index of the road user that it is part of, or −1. */
  owner: number;
}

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

type Span = [from: number, to: number];

/** In shares of the whole box: x and y from −½ to ½, z from 0 to 1. */
interface Part {
  x: Span;
  y: Span;
  z: Span;
  round?: boolean;
  porosity?: number;
}

const across = (share: number): Span => [-share / 2, share / 2];
const WHOLE = across(1);

function wheels(axles: number[], radius: number, top: number): Part[] {
  const sides: Span[] = [
    [-0.49, -0.37],
    [0.37, 0.49],
  ];
  return axles.flatMap((axle) => sides.map((y): Part => ({ x: [axle - radius, axle + radius], y, z: [0, top] })));
}

/** Arms, head and trunk, from `hip` up. */
function upperBody(x: Span, hip: number): Part[] {
  const [middle, half] = [(x[0] + x[1]) / 2, (x[1] - x[0]) / 3];
  return [
    { x, y: WHOLE, z: [hip - 0.08, 0.9], round: true },
    { x: [middle - half, middle + half], y: across(0.32), z: [0.86, 1], round: true },
  ];
}

/** Metres from one left step to the next. */
const STRIDE = 1.5;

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

function solidsOf(parts: Part[], base: Pose, size: Vector3, owner: number): Solid[] {
  return parts.map(({ x, y, z, round = false, porosity = 0 }) => {
    const [cx, cy, cz] = [x, y, z].map(([from, to], axis) => ((from + to) / 2) * size[axis]);
    const reach = [x, y, z].map(([from, to], axis) => ((to - from) / 2) * size[axis]) as Vector3;
    return { pose: compose(base, { ...IDENTITY, x: cx, y: cy, z: cz }), reach, round, porosity, owner };
  });
}

/** `base` is the middle of its footprint, on the ground. */
export function roadUserSolids(name: Class, size: Vector3, base: Pose, travelled: number, owner: number): Solid[] {
  return solidsOf(PARTS[name](travelled), base, size, owner);
}

export function scenerySolids({ kind, x, y, yaw, length, width, height }: Scenery, ground: Ground): Solid[] {
  // Sunk well into the ground, so that no gap opens beneath it on a slope.
  const z: Span = [-(0.1 * Math.max(length, width)) / height, 1];
  const parts: Record<Scenery['kind'], Part[]> = {
    solid: [{ x: WHOLE, y: WHOLE, z }],
    hedge: [{ x: WHOLE, y: WHOLE, z, porosity: 0.3 }],
    tree: [
      { x: across(0.35 / length), y: across(0.35 / width), z: [z[0], 0.6] },
      { x: WHOLE, y: WHOLE, z: [0.33, 1], round: true, porosity: 1.2 },
    ],
  };
  return solidsOf(parts[kind], poseFromEuler([x, y, heightAt(ground, x, y)], 0, 0, yaw), [length, width, height], -1);
}
