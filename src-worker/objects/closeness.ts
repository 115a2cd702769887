import { HEADING_SAMPLES, ON_EDGE } from './cluster-constants';
import { extentOf, type Outline } from './rectangle';

/** How closely the points hug the edges of the box at this heading (the closeness of Zhang et al., 2017), up to 1. */
function closeness(outline: Outline, yaw: number): number {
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

/** The first of the headings whose box the points hug best. Kernel: closestHeading. */
export function closestHeading({ x, y }: Outline, headings: number[]): number {
  const stride = Math.ceil(x.length / HEADING_SAMPLES);
  const sample = (values: ArrayLike<number>): number[] => Array.from(values).filter((_, i) => i % stride === 0);
  const scores = headings.map((yaw) => closeness({ x: sample(x), y: sample(y) }, yaw));
  return headings[scores.reduce((best, score, k) => (score > scores[best] ? k : best), 0)];
}
