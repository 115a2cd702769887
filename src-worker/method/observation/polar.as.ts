import { ATAN_1, ATAN_3, ATAN_5, ATAN_7, AZIMUTHS } from './parameters';
import { i32At } from '../../numeric/memory.as';

/** The azimuth bins of four directions, as azimuthOf in polar-grid.ts gives them. */
export function azimuthsOf(x: v128, y: v128): v128 {
  return inline.always(binsOf(inline.always(arcsOf(inline.always(tangentsOf(x, y)))), x, y));
}

/** Of the angles to the nearest axis. */
export function tangentsOf(x: v128, y: v128): v128 {
  const ax = f32x4.abs(x);
  const ay = f32x4.abs(y);
  return f32x4.div(f32x4.pmin(ax, ay), f32x4.add(f32x4.pmax(ax, ay), f32x4.splat(1e-20)));
}

export function arcsOf(tangents: v128): v128 {
  const square = f32x4.mul(tangents, tangents);
  const fifth = f32x4.add(f32x4.splat(<f32>ATAN_5), f32x4.mul(square, f32x4.splat(<f32>ATAN_7)));
  const third = f32x4.add(f32x4.splat(<f32>ATAN_3), f32x4.mul(square, fifth));
  return f32x4.mul(tangents, f32x4.add(f32x4.splat(<f32>ATAN_1), f32x4.mul(square, third)));
}

/** What the angles lack of the `whole`, in the lanes that are all ones; the others are kept. */
function restOf(whole: f32, angles: v128, lanes: v128): v128 {
  return f32x4.abs(f32x4.sub(v128.and(f32x4.splat(whole), lanes), angles));
}

/** The azimuth bins of directions whose angles to the nearest axis are known. */
export function binsOf(arcs: v128, x: v128, y: v128): v128 {
  let angle = restOf(Mathf.PI / 2, arcs, f32x4.gt(f32x4.abs(y), f32x4.abs(x)));
  angle = restOf(Mathf.PI, angle, f32x4.lt(x, f32x4.splat(0)));
  angle = restOf(2 * Mathf.PI, angle, f32x4.lt(y, f32x4.splat(0)));
  const bins = i32x4.trunc_sat_f32x4_s(f32x4.mul(angle, f32x4.splat(<f32>AZIMUTHS / (2 * Mathf.PI))));
  return v128.and(bins, i32x4.splat(AZIMUTHS - 1));
}

export function lengthsOf(x: v128, y: v128): v128 {
  return f32x4.sqrt(f32x4.add(f32x4.mul(x, x), f32x4.mul(y, y)));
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
