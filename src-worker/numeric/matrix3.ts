/** Row-major 3×3. */
export type Matrix3 = number[];

export function diagonal3(a: number, b: number, c: number): Matrix3 {
  return [a, 0, 0, 0, b, 0, 0, 0, c];
}

export function add3(a: Matrix3, b: Matrix3): Matrix3 {
  return a.map((entry, k) => entry + b[k]);
}

export function apply3(m: Matrix3, [x, y, z]: readonly number[]): [number, number, number] {
  return [m[0] * x + m[1] * y + m[2] * z, m[3] * x + m[4] * y + m[5] * z, m[6] * x + m[7] * y + m[8] * z];
}

export function invert3([a, b, c, d, e, f, g, h, i]: Matrix3): Matrix3 {
  // prettier-ignore
  const adjugate = [
    e * i - f * h, c * h - b * i, b * f - c * e,
    f * g - d * i, a * i - c * g, c * d - a * f,
    d * h - e * g, b * g - a * h, a * e - b * d,
  ];
  const determinant = a * adjugate[0] + b * adjugate[3] + c * adjugate[6];
  return adjugate.map((entry) => entry / determinant);
}
