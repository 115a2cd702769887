import type { Footprint } from '../../src-shared/model/labels';

/** Points seen from above. */
export interface Outline {
  x: ArrayLike<number>;
  y: ArrayLike<number>;
}

/** The least and greatest coordinates of some points along a heading and across it, to its left. */
export interface Extent {
  back: number;
  front: number;
  right: number;
  left: number;
}

export function extentOf({ x, y }: Outline, yaw: number): Extent {
  const [cos, sin] = [Math.cos(yaw), Math.sin(yaw)];
  let [back, front, right, left] = [Infinity, -Infinity, Infinity, -Infinity];
  for (let i = 0; i < x.length; i++) {
    const along = cos * x[i] + sin * y[i];
    const across = cos * y[i] - sin * x[i];
    if (along < back) back = along;
    if (along > front) front = along;
    if (across < right) right = across;
    if (across > left) left = across;
  }
  return { back, front, right, left };
}

/** The tightest box at this heading. */
export function boxAround(outline: Outline, yaw: number): Footprint {
  const { back, front, right, left } = extentOf(outline, yaw);
  const [along, across, cos, sin] = [(back + front) / 2, (right + left) / 2, Math.cos(yaw), Math.sin(yaw)];
  return {
    x: cos * along - sin * across,
    y: sin * along + cos * across,
    length: front - back,
    width: left - right,
    yaw,
  };
}

/** Points nearer to an edge than this, in metres, all count as on it. */
const ON_EDGE = 0.08;
const MAX_SAMPLES = 120;

/** How closely the points hug the edges of the box at this heading (the closeness of Zhang et al., 2017), up to 1. */
export function closeness(outline: Outline, yaw: number): number {
  const { x, y } = outline;
  const { back, front, right, left } = extentOf(outline, yaw);
  const [cos, sin] = [Math.cos(yaw), Math.sin(yaw)];
  let total = 0;
  for (let i = 0; i < x.length; i++) {
    const along = cos * x[i] + sin * y[i];
    const across = cos * y[i] - sin * x[i];
    total += ON_EDGE / (ON_EDGE + Math.min(along - back, front - along, across - right, left - across));
  }
  return total / x.length;
}

/** The heading within `spread` radians of `about` whose box the points hug best. */
export function bestHeading(outline: Outline, about = 0, spread = Math.PI / 4): number {
  const stride = Math.ceil(outline.x.length / MAX_SAMPLES);
  const sampled = { x: [] as number[], y: [] as number[] };
  for (let i = 0; i < outline.x.length; i += stride) {
    sampled.x.push(outline.x[i]);
    sampled.y.push(outline.y[i]);
  }
  let [best, bestScore] = [about, closeness(sampled, about)];
  for (const [step, steps] of [
    [spread / 6, 6],
    [spread / 24, 3],
  ]) {
    const centre = best;
    for (let k = -steps; k <= steps; k++) {
      const score = k === 0 ? 0 : closeness(sampled, centre + k * step);
      if (score > bestScore) [best, bestScore] = [centre + k * step, score];
    }
  }
  return best;
}

/** The box that the points hug best, with its length along its longer side. */
export function fitRectangle(outline: Outline): Footprint {
  const box = boxAround(outline, bestHeading(outline));
  return box.length >= box.width ? box : { ...box, length: box.width, width: box.length, yaw: box.yaw + Math.PI / 2 };
}
