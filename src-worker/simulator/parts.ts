import { compose, IDENTITY, type Pose, type Vector3 } from '../../src-shared/geometry/pose';

export type Span = [from: number, to: number];

/** A piece of a shape, in shares of the whole box: x and y from −½ to ½, z from 0 to 1. */
export interface Part {
  x: Span;
  y: Span;
  z: Span;
  /** Its upper face, where that differs from the lower one, so that its sides slope. */
  top?: { x?: Span; y?: Span };
  /** The axes in which it is round: a ball, a post or a wheel. */
  round?: 'xyz' | 'xy' | 'xz';
  /** The radius of the rounding, in half sizes. Above 1, only the corners are taken off. */
  radius?: number;
  /** Mean free path of a ray inside it, in metres; opaque if left out. */
  porosity?: number;
  /** The share of rays that pass straight through, as through glass or wire mesh. */
  clarity?: number;
}

/** Keeps the points whose product with (x, y, z) is at most `limit`. */
type Cut = [x: number, y: number, z: number, limit: number];

/** What a ray can hit: a part, placed. */
export interface Solid extends Required<Pick<Part, 'radius' | 'porosity' | 'clarity'>> {
  pose: Pose;
  /** Half sizes of the cuboid about it. */
  reach: Vector3;
  round: Part['round'];
  /** Its sloping sides, in the frame where that cuboid runs from −1 to 1. */
  cuts: Cut[];
  /** Index of the road user that it is part of, or −1. */
  owner: number;
}

export const across = (share: number): Span => [-share / 2, share / 2];
export const about = (middle: number, share: number): Span => [middle - share / 2, middle + share / 2];
export const WHOLE = across(1);

/** A part and its mirror image on the other side. */
export function paired(part: Part): Part[] {
  const mirrored = ([from, to]: Span): Span => [-to, -from];
  return [part, { ...part, y: mirrored(part.y), top: { ...part.top, y: part.top?.y && mirrored(part.top.y) } }];
}

export function wheels(axles: number[], radius: number, top: number, round?: 'xz'): Part[] {
  const sides: Span[] = [
    [-0.49, -0.37],
    [0.37, 0.49],
  ];
  return axles.flatMap((axle) =>
    sides.map((y): Part => ({ x: [axle - radius, axle + radius], y, z: [0, top], round })),
  );
}

const hull = (lower: Span, upper = lower): Span => [Math.min(lower[0], upper[0]), Math.max(lower[1], upper[1])];

function slopes(axis: 'x' | 'y', lower: Span, upper?: Span): Cut[] {
  if (!upper) return [];
  const [from, to] = hull(lower, upper);
  return [-1, 1].map((side, end) => {
    const [foot, head] = [lower[end], upper[end]].map((at) => (side * (2 * at - from - to)) / (to - from));
    return [axis === 'x' ? side : 0, axis === 'y' ? side : 0, (foot - head) / 2, (foot + head) / 2];
  });
}

/** `base` is the middle of the box's footprint, on the ground. */
export function solidsOf(parts: Part[], base: Pose, size: Vector3, owner: number): Solid[] {
  return parts.map(({ x, y, z, top, round, radius = 1, porosity = 0, clarity = 0 }) => {
    const spans = [hull(x, top?.x), hull(y, top?.y), z];
    const [cx, cy, cz] = spans.map(([from, to], axis) => ((from + to) / 2) * size[axis]);
    const reach = spans.map(([from, to], axis) => ((to - from) / 2) * size[axis]) as Vector3;
    const pose = compose(base, { ...IDENTITY, x: cx, y: cy, z: cz });
    const cuts = slopes('x', x, top?.x).concat(slopes('y', y, top?.y));
    return { pose, reach, round, radius, cuts, porosity, clarity, owner };
  });
}
