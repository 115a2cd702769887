import { rotationMatrix, type Pose, type Vector3 } from '../geometry/pose';
import type { Matrix34 } from '../model/camera';

export function matrixOf(pose: Pose): Matrix34 {
  const r = rotationMatrix(pose);
  return [r[0], r[1], r[2], pose.x, r[3], r[4], r[5], pose.y, r[6], r[7], r[8], pose.z];
}

/** From a row-major 3×3 and a translation. */
export function matrixFrom(r: number[], t: number[] = [0, 0, 0]): Matrix34 {
  return [0, 1, 2].flatMap((row) => [...r.slice(3 * row, 3 * row + 3), t[row]]);
}

export function apply(m: Matrix34, [x, y, z]: Vector3): Vector3 {
  return [
    m[0] * x + m[1] * y + m[2] * z + m[3],
    m[4] * x + m[5] * y + m[6] * z + m[7],
    m[8] * x + m[9] * y + m[10] * z + m[11],
  ];
}

/** First `b`, then `a`. */
export function multiply(a: Matrix34, b: Matrix34): Matrix34 {
  return a.map((value, i) => {
    const [row, column] = [i - (i % 4), i % 4];
    return a[row] * b[column] + a[row + 1] * b[column + 4] + a[row + 2] * b[column + 8] + (column === 3 ? value : 0);
  });
}

function cofactor(m: Matrix34, row: number, column: number): number {
  const at = (down: number, across: number): number => m[4 * ((row + down) % 3) + ((column + across) % 3)];
  return at(1, 1) * at(2, 2) - at(1, 2) * at(2, 1);
}

export function determinant(m: Matrix34): number {
  return m[0] * cofactor(m, 0, 0) + m[1] * cofactor(m, 0, 1) + m[2] * cofactor(m, 0, 2);
}

export function inverse(m: Matrix34): Matrix34 {
  const scale = determinant(m);
  const linear = [0, 1, 2].flatMap((row) => [0, 1, 2].map((column) => cofactor(m, column, row) / scale));
  return matrixFrom(linear, apply(matrixFrom(linear), [-m[3], -m[7], -m[11]]));
}

/** From a frame with x ahead, y to the left and z up, to a camera's that looks ahead. */
export const LOOKING_AHEAD: Matrix34 = matrixFrom([0, -1, 0, 0, 0, -1, 1, 0, 0]);
