import { HEIGHT_STEP } from '../../../src-shared/model/scene';
import { BAND_TOP } from '../observation/layers';
import { TIME_STEP } from '../observation/returns';
import type { Foreground } from './foreground';
import type { Outline } from './rectangle';

/* What some of a frame's returns, the `members`, show. */

/** A gap of this many metres parts an object from the branches above it. */
export const HEADROOM = 0.9;

const heightsMet = new Uint8Array(512);

/** Of some returns: their span above the ground and the ground's mean z, in metres, and the points they stand for. */
export function heightsOf(
  points: Foreground,
  members: ArrayLike<number>,
): { top: number; bottom: number; groundZ: number; count: number } {
  let groundZ = 0;
  let count = 0;
  heightsMet.fill(0);
  for (let k = 0; k < members.length; k++) {
    const i = members[k];
    heightsMet[points.height[i]] = 1;
    groundZ += points.groundZ[i];
    count += points.weight[i];
  }
  const bottom = heightsMet.indexOf(1);
  let top = bottom;
  for (let step = bottom; step * HEIGHT_STEP <= BAND_TOP || (step - top) * HEIGHT_STEP < HEADROOM; step++)
    if (heightsMet[step] === 1) top = step;
  return { top: top * HEIGHT_STEP, bottom: bottom * HEIGHT_STEP, groundZ: groundZ / members.length, count };
}

/** Where they were at the frame's time, if they move at this velocity. */
export function placesOf(points: Foreground, members: ArrayLike<number>, vx: number, vy: number): Outline {
  const x = new Array<number>(members.length);
  const y = new Array<number>(members.length);
  for (let k = 0; k < members.length; k++) {
    const i = members[k];
    x[k] = points.x[i] - points.time[i] * TIME_STEP * vx;
    y[k] = points.y[i] - points.time[i] * TIME_STEP * vy;
  }
  return { x, y };
}
