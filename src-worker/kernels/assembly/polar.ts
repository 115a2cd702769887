import { ATAN_1, ATAN_3, ATAN_5, ATAN_7, AZIMUTHS } from '../../observation/polar-constants';
import { i32At } from './memory';

/** The azimuth bins of four directions. Twin: azimuthOf in observation/polar-grid.ts. */
export function azimuthsOf(x: v128, y: v128): v128 {
  const zero = f32x4.splat(0);
  const ax = f32x4.abs(x);
  const ay = f32x4.abs(y);
  const ratio = f32x4.div(f32x4.pmin(ax, ay), f32x4.add(f32x4.pmax(ax, ay), f32x4.splat(1e-20)));
  const square = f32x4.mul(ratio, ratio);
  let angle = f32x4.add(f32x4.splat(<f32>ATAN_5), f32x4.mul(square, f32x4.splat(<f32>ATAN_7)));
  angle = f32x4.add(f32x4.splat(<f32>ATAN_3), f32x4.mul(square, angle));
  angle = f32x4.mul(ratio, f32x4.add(f32x4.splat(<f32>ATAN_1), f32x4.mul(square, angle)));
  angle = v128.bitselect(f32x4.sub(f32x4.splat(Mathf.PI / 2), angle), angle, f32x4.gt(ay, ax));
  angle = v128.bitselect(f32x4.sub(f32x4.splat(Mathf.PI), angle), angle, f32x4.lt(x, zero));
  angle = v128.bitselect(f32x4.sub(f32x4.splat(2 * Mathf.PI), angle), angle, f32x4.lt(y, zero));
  const bins = i32x4.trunc_sat_f32x4_s(f32x4.mul(angle, f32x4.splat(<f32>AZIMUTHS / (2 * Mathf.PI))));
  return v128.and(bins, i32x4.splat(AZIMUTHS - 1));
}

export function lengthsOf(x: v128, y: v128): v128 {
  return f32x4.sqrt(f32x4.add(f32x4.mul(x, x), f32x4.mul(y, y)));
}

/** Of one direction, to the bit as the twin has it. */
export function exactAzimuthOf(x: f64, y: f64): i32 {
  const ax = abs(x);
  const ay = abs(y);
  const ratio = ax > ay ? ay / ax : ax / (ay + 1e-20);
  const square = ratio * ratio;
  let angle = ratio * (ATAN_1 + square * (ATAN_3 + square * (ATAN_5 + square * ATAN_7)));
  if (ay > ax) angle = Math.PI / 2 - angle;
  if (x < 0) angle = Math.PI - angle;
  if (y < 0) angle = 2 * Math.PI - angle;
  return (<i32>(angle * (<f64>AZIMUTHS / (2 * Math.PI)))) & (AZIMUTHS - 1);
}

/** Writes an azimuth's cells of PackedTransmissions, and up to 15 bytes more. Returns where they end. */
export function unpackRuns(start: usize, runs: usize, azimuth: i32, to: usize): usize {
  // A run's last vector may overshoot, and is overwritten by the next.
  for (let at = i32At(start, azimuth), end = i32At(start, azimuth + 1); at < end; at += 2) {
    const length = <i32>load<u8>(runs + at);
    const value = v128.load8_splat(runs + at + 1);
    for (let k = 0; k < length; k += 16) v128.store(to + k, value);
    to += length;
  }
  return to;
}
