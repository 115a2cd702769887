import { distance } from '../../../src-shared/geometry/planar';
import { extentOf } from '../detection/rectangle';
import type { Detection } from './detection';

/** What a detection says of a box's centre along one axis. */
export interface AxisEvidence {
  /** The centre lies between these if the box is to hold all the returns. */
  least: number;
  most: number;
  /** Metres of the box that the returns leave empty. */
  slack: number;
  /** The centre that puts the side that was seen on the returns, and its standard deviation. */
  anchor: number;
  error: number;
}

/** Metres. Returns that fill the box to within FILLED have seen both its ends. */
export const EDGE_ERROR = 0.08;
const FILLED = 0.25;
/** A side returns nothing to a sensor that looks along it at less than this, in radians. */
const GRAZING = 0.03;

/** Along the heading, then across it to the left. */
export function evidenceOf(
  { outline, sensors, size, deviations }: Detection,
  yaw: number,
  length: number,
  width: number,
): AxisEvidence[] {
  const { back, front, right, left } = extentOf(outline, yaw);
  const cos = Math.cos(yaw);
  const sin = Math.sin(yaw);
  const place = { x: outline.x[0], y: outline.y[0] };
  const along = (low: number, high: number, whole: number, ux: number, uy: number, faceShare: number): AxisEvidence => {
    let seenLow = 0;
    let seenHigh = 0;
    for (const sensor of sensors) {
      const at = ux * sensor.x + uy * sensor.y;
      const clear = GRAZING * distance(sensor, place);
      if (at < low - clear) seenLow = 1;
      if (at > high + clear) seenHigh = 1;
    }
    const slack = Math.max(0, whole - (high - low));
    const middle = (low + high) / 2;
    const side = seenLow - seenHigh;
    // Returns that span little of a side may end at a shadow's edge rather than the object's, and few miss the very edge.
    const doubt = side === 0 ? 0.4 : 0.05 + 0.4 * Math.max(0, 1 - faceShare / 0.6) ** 2;
    const error = EDGE_ERROR + doubt * slack + Math.min(slack, 1) / (1 + size);
    return {
      least: middle - slack / 2,
      most: middle + slack / 2,
      slack,
      anchor: middle + (side * Math.max(0, slack - FILLED / 2)) / 2,
      error,
    };
  };
  const axes = [
    along(back, front, length, cos, sin, (left - right) / width),
    along(right, left, width, -sin, cos, (front - back) / length),
  ];
  // A guessed box holds no returns, so it draws the centre by its own uncertainty alone.
  return deviations ? axes.map((axis, k) => ({ ...axis, slack: 0, error: deviations[k] })) : axes;
}
