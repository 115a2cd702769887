import type { Point2 } from '../../../src-shared/geometry/planar';
import type { Footprint } from '../../../src-shared/model/labels';

/** Points nearer to a box's edge than this, in metres, all count as on it. */
const ON_EDGE = 0.08;

/** A heading is judged by at most this many points. */
const HEADING_SAMPLES = 120;

/** Points seen from above. */
export interface Outline {
  x: ArrayLike<number>;
  y: ArrayLike<number>;
}

export function outlineOf(points: Point2[]): Outline {
  return { x: points.map(({ x }) => x), y: points.map(({ y }) => y) };
}

export function pointsOf({ x, y }: Outline): Point2[] {
  const points: Point2[] = [];
  for (let i = 0; i < x.length; i++) points.push({ x: x[i], y: y[i] });
  return points;
}

/** The least and greatest coordinates of some points along a heading and across it, to its left. */
export interface Extent {
  back: number;
  front: number;
  right: number;
  left: number;
}

export function extentOf({ x, y }: Outline, yaw: number): Extent {
  const cos = Math.cos(yaw);
  const sin = Math.sin(yaw);
  let back = Infinity;
  let front = -Infinity;
  let right = Infinity;
  let left = -Infinity;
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
  const along = (back + front) / 2;
  const across = (right + left) / 2;
  const cos = Math.cos(yaw);
  const sin = Math.sin(yaw);
  return {
    x: cos * along - sin * across,
    y: sin * along + cos * across,
    length: front - back,
    width: left - right,
    yaw,
  };
}

/** The heading within `spread` radians of `about` whose box the points hug best. */
export function bestHeading(outline: Outline, about = 0, spread = Math.PI / 4): number {
  const coarse = closestHeading(outline, headingsAbout(about, spread / 6, 6));
  return closestHeading(outline, headingsAbout(coarse, spread / 24, 3));
}

/** The centre comes first, and so wins a tie. */
function headingsAbout(centre: number, step: number, steps: number): number[] {
  const headings = [centre];
  for (let k = -steps; k <= steps; k++) if (k !== 0) headings.push(centre + k * step);
  return headings;
}

/** The box that the points hug best, with its length along its longer side. */
export function fitRectangle(outline: Outline): Footprint {
  const box = boxAround(outline, bestHeading(outline));
  return box.length >= box.width ? box : { ...box, length: box.width, width: box.length, yaw: box.yaw + Math.PI / 2 };
}

/** The first of the headings whose box the points hug best, by the closeness criterion of Zhang et al., 2017. */
function closestHeading({ x, y }: Outline, headings: number[]): number {
  const stride = Math.ceil(x.length / HEADING_SAMPLES);
  const sample: { x: number[]; y: number[] } = { x: [], y: [] };
  for (let i = 0; i < x.length; i += stride) {
    sample.x.push(x[i]);
    sample.y.push(y[i]);
  }
  const scores = headings.map((yaw) => closeness(sample, yaw));
  return headings[scores.reduce((best, score, k) => (score > scores[best] ? k : best), 0)];
}

/** From 0 to 1. */
function closeness(outline: Outline, yaw: number): number {
  const { x, y } = outline;
  const { back, front, right, left } = extentOf(outline, yaw);
  const cos = Math.cos(yaw);
  const sin = Math.sin(yaw);
  let total = 0;
  for (let i = 0; i < x.length; i++) {
    const along = cos * x[i] + sin * y[i];
    const across = cos * y[i] - sin * x[i];
    total += ON_EDGE / (ON_EDGE + Math.min(along - back, front - along, across - right, left - across));
  }
  return total / x.length;
}

const AXES = Array.from({ length: 8 }, (_, k) => ({
  cos: Math.cos((k * Math.PI) / 8),
  sin: Math.sin((k * Math.PI) / 8),
}));

/** The returns that lie outermost in any of 16 directions: all that a box needs of them. */
export function outermostOf({ x, y }: Outline): Outline {
  const outermost: number[] = [];
  for (const { cos, sin } of AXES) {
    let least = 0;
    let most = 0;
    let low = Infinity;
    let high = -Infinity;
    for (let i = 0; i < x.length; i++) {
      const along = cos * x[i] + sin * y[i];
      if (along < low) {
        least = i;
        low = along;
      }
      if (along > high) {
        most = i;
        high = along;
      }
    }
    if (!outermost.includes(least)) outermost.push(least);
    if (!outermost.includes(most)) outermost.push(most);
  }
  return { x: outermost.map((i) => x[i]), y: outermost.map((i) => y[i]) };
}
