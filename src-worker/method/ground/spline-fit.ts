import type { MethodSettings } from '../../../src-shared/model/settings';
import { wasm } from '../../numeric/wasm';
import { putSpline, type Spline } from './spline';

/** Points that may lie on the ground. */
export interface GroundSamples {
  count: number;
  xyz: Float32Array;
  /** How much each counts while it lies above the surface; below, it always counts in full. */
  trust: Float32Array;
}

export interface FitOptions {
  loss: MethodSettings['groundLoss'];
  /** The error threshold c of each round of graduated non-convexity, in metres. */
  thresholds: number[];
  /** Weight of the control points' second differences. */
  smoothness: number;
  /** Weight that holds each control point to its starting value, which decides where there are no samples. */
  prior: number;
}

/** Fits the spline to the samples, starting from its present shape (Wirges, equations 3.8 to 3.18). */
export function fitSpline(spline: Spline, { count, xyz, trust }: GroundSamples, options: FitOptions): void {
  const { loss, thresholds, smoothness, prior } = options;
  wasm.begin();
  const control = putSpline(spline);
  const samples = [wasm.putPoints(xyz, count), wasm.put(trust), count] as const;
  const rounds = [wasm.put(new Float32Array(thresholds)), thresholds.length] as const;
  wasm.kernels.fitSpline(...samples, Number(loss === 'gmc'), ...rounds, smoothness, prior);
  wasm.take(control, spline.control);
}
