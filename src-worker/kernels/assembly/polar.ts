import { ATAN_1, ATAN_3, ATAN_5, ATAN_7, AZIMUTHS } from '../../observation/polar-constants';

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
