import { ATAN_1, ATAN_3, ATAN_5, ATAN_7, AZIMUTHS, RANGE_STEP } from './parameters';

export function rangeBins(range: number): number {
  return Math.ceil(range / RANGE_STEP) + 2;
}

/** The azimuth bin of a direction. */
export function azimuthOf(x: number, y: number): number {
  const ax = Math.abs(x);
  const ay = Math.abs(y);
  const ratio = ax > ay ? ay / ax : ax / (ay + 1e-20);
  const square = ratio * ratio;
  let angle = ratio * (ATAN_1 + square * (ATAN_3 + square * (ATAN_5 + square * ATAN_7)));
  if (ay > ax) angle = Math.PI / 2 - angle;
  if (x < 0) angle = Math.PI - angle;
  if (y < 0) angle = 2 * Math.PI - angle;
  return (angle * (AZIMUTHS / (2 * Math.PI))) & (AZIMUTHS - 1);
}

/** Run-length coded transmissions: each azimuth's runs lie between its `start` and the next one's. */
export interface PackedTransmissions {
  start: Uint32Array;
  /** Per azimuth: range bins up to its last free cell. */
  reach: Uint16Array;
  /**
   * Pairs of a length in range bins and a cell's byte, up to each azimuth's last free cell. A byte holds the layers that
   * rays crossed in its low four bits, and the number of rays in its high four.
   */
  runs: Uint8Array;
}

/** A polar cell's byte; 0 where no ray crossed it. */
export function transmissionAt({ start, reach, runs }: PackedTransmissions, azimuth: number, bin: number): number {
  if (bin >= reach[azimuth]) return 0;
  let at = start[azimuth];
  for (let end = runs[at]; end <= bin; end += runs[at]) at += 2;
  return runs[at + 1];
}
