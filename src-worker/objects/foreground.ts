import { HEIGHT_STEP } from '../../src-shared/model/scene';
import { TIME_STEP } from '../observation/returns';
import type { PlacedScan } from '../observation/scans';
import type { ClassifiedFrame } from './classification';

/** The returns of a frame that may belong to a road user, in the grid's plane. */
export interface Foreground {
  x: Float32Array;
  y: Float32Array;
  /** In the world. */
  groundZ: Float32Array;
  /** Above the ground, in HEIGHT_STEPs. */
  height: Uint8Array;
  /** From the frame's time, in TIME_STEPs. */
  time: Int8Array;
  /** How many points each stands for. */
  weight: Uint8Array;
  /** Which of the frame's scans it came from. */
  scan: Uint8Array;
  evidence: Uint8Array;
  /** -1 if it is in none. */
  cluster: Int16Array;
  /** Each cluster's mean cell velocity; NaN where there is none. */
  vx: Float32Array;
  vy: Float32Array;
}

/** Looks the classified returns up in their scans. */
export function foregroundOf(
  time: number,
  scans: PlacedScan[],
  { scans: classified, vx, vy }: ClassifiedFrame,
): Foreground {
  const size = classified.reduce((total, { index }) => total + index.length, 0);
  const [floats, bytes] = [(): Float32Array => new Float32Array(size), (): Uint8Array => new Uint8Array(size)];
  const points = {
    x: floats(),
    y: floats(),
    groundZ: floats(),
    height: bytes(),
    time: new Int8Array(size),
    weight: bytes(),
    scan: bytes(),
    evidence: bytes(),
    cluster: new Int16Array(size),
    vx,
    vy,
  };
  let at = 0;
  scans.forEach((scan, k) => {
    const { returns } = scan.polar;
    const { index, evidence, cluster } = classified[k];
    const delay = Math.round((scan.time - time) / TIME_STEP);
    points.evidence.set(evidence, at);
    points.cluster.set(cluster, at);
    points.scan.fill(k, at);
    for (let n = 0; n < index.length; n++, at++) {
      const i = index[n];
      points.x[at] = scan.xOf(i);
      points.y[at] = scan.yOf(i);
      points.groundZ[at] = scan.zOf(i) - returns.height[i] * HEIGHT_STEP;
      points.height[at] = returns.height[i];
      points.time[at] = Math.max(-127, Math.min(127, returns.time[i] + delay));
      points.weight[at] = returns.weight[i];
    }
  });
  return points;
}
