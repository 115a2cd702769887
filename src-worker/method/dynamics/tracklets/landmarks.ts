/** Landmarks to a particle, as in the paper's experiment. */
export const LANDMARKS = 3;
/** Floats to a landmark, and their places: its offset from the particle, so that it moves along, and its covariance. */
export const LANDMARK_STRIDE = 5;
export const [QX, QY, XX, XY, YY] = [0, 1, 2, 3, 4];

/** Variances in square metres: of a new landmark, and what it gains in a second as the outline turns and changes. */
const FIRST_VARIANCE = 0.005;
const DRIFT = 0.01;

export function startLandmark(state: Float32Array, at: number, x: number, y: number): void {
  state[at + QX] = x;
  state[at + QY] = y;
  state[at + XX] = state[at + YY] = FIRST_VARIANCE;
  state[at + XY] = 0;
}

export function predictLandmark(state: Float32Array, at: number, dt: number): void {
  state[at + XX] += DRIFT * Math.abs(dt);
  state[at + YY] += DRIFT * Math.abs(dt);
}

/** The 2×2 Kalman update by the innovation (dx, dy), whose covariance's xx, xy and yy lie in `noise` from `from` on. */
export function updateLandmark(
  state: Float32Array,
  at: number,
  dx: number,
  dy: number,
  noise: Float32Array,
  from: number,
): void {
  const xx = state[at + XX];
  const xy = state[at + XY];
  const yy = state[at + YY];
  const sxx = xx + noise[from];
  const sxy = xy + noise[from + 1];
  const syy = yy + noise[from + 2];
  const inverse = 1 / (sxx * syy - sxy * sxy);
  // The gain [a b; c d] = Σ S⁻¹.
  const a = (xx * syy - xy * sxy) * inverse;
  const b = (xy * sxx - xx * sxy) * inverse;
  const c = (xy * syy - yy * sxy) * inverse;
  const d = (yy * sxx - xy * sxy) * inverse;
  state[at + QX] += a * dx + b * dy;
  state[at + QY] += c * dx + d * dy;
  state[at + XX] = xx - a * xx - b * xy;
  state[at + XY] = xy - a * xy - b * yy;
  state[at + YY] = yy - c * xy - d * yy;
}
