import { apply3, invert3, type Matrix3 } from '../../numeric/matrix3';

/** The points that have fallen into a voxel, as a small piece of surface. */
export interface Surfel {
  count: number;
  mean: [number, number, number];
  /** Sums of the products of their offsets from the mean: xx, xy, xz, yy, yz, zz. */
  scatter: number[];
  /** The directions in which it holds a point, each divided by its standard deviation. Worked out when needed. */
  axes?: number[][];
}

/** Fewer points show no shape. A voxel with the most takes no more, so that drift cannot drag it along. */
const [MIN_POINTS, MAX_POINTS] = [6, 60];
/** Of a point, in square metres. */
const NOISE = 0.03 ** 2;
/** Points are spread along an axis if their deviation there is this share of the voxel's side. */
const SPREAD = 0.1;
/** They are flat if the least variance is below this share of the next. */
const FLAT = 0.25;

/** Of a symmetric matrix, from the least up (Smith, 1961). */
function eigenvalues([a, b, c, , d, e, , , f]: Matrix3): [number, number, number] {
  const mean = (a + d + f) / 3;
  const [p, q, r] = [a - mean, d - mean, f - mean];
  const spread = Math.sqrt((p * p + q * q + r * r + 2 * (b * b + c * c + e * e)) / 6) || 1e-12;
  const determinant = p * (q * r - e * e) - b * (b * r - e * c) + c * (b * e - q * c);
  const angle = Math.acos(Math.max(-1, Math.min(1, determinant / (2 * spread ** 3)))) / 3;
  const [most, least] = [angle, angle + (2 * Math.PI) / 3].map((turn) => mean + 2 * spread * Math.cos(turn));
  return [least, 3 * mean - most - least, most];
}

/** The eigenvector of a positive matrix whose eigenvalue is far above the others, by power iteration. */
function dominantAxis(matrix: Matrix3): number[] {
  const row = [0, 1, 2].reduce((best, k) => (matrix[4 * k] > matrix[4 * best] ? k : best));
  const axis = apply3(matrix, apply3(matrix, apply3(matrix, matrix.slice(3 * row, 3 * row + 3))));
  const length = Math.hypot(...axis);
  return axis.map((entry) => entry / length);
}

function axesOf({ count, scatter }: Surfel, side: number): number[][] {
  if (count < MIN_POINTS) return [];
  const [xx, xy, xz, yy, yz, zz] = scatter.map((sum) => sum / count);
  const covariance = [xx + NOISE, xy, xz, xy, yy + NOISE, yz, xz, yz, zz + NOISE];
  const [least, middle] = eigenvalues(covariance);
  if (middle > (SPREAD * side) ** 2)
    return least < FLAT * middle ? [dominantAxis(invert3(covariance)).map((entry) => entry / Math.sqrt(least))] : [];
  // A level line is one beam's trace, which travels with the sensor. An upright one is a pole.
  if (zz < 2 * (xx + yy)) return [];
  return [
    [1 / Math.sqrt(middle), 0, 0],
    [0, 1 / Math.sqrt(middle), 0],
  ];
}

/** The surroundings as surfels, one to a voxel. */
export class SurfelMap {
  private readonly voxels = new Map<number, Surfel>();

  /** A voxel's, in metres. */
  constructor(private readonly side: number) {}

  add(x: number, y: number, z: number): void {
    const key = this.keyOf(x, y, z);
    const surfel = this.voxels.get(key);
    if (!surfel) return void this.voxels.set(key, { count: 1, mean: [x, y, z], scatter: [0, 0, 0, 0, 0, 0] });
    if (surfel.count >= MAX_POINTS) return;
    // Welford's update.
    const { mean, scatter } = surfel;
    const offset = [x - mean[0], y - mean[1], z - mean[2]];
    const count = ++surfel.count;
    for (let a = 0, k = 0; a < 3; a++) {
      mean[a] += offset[a] / count;
      for (let b = a; b < 3; b++) scatter[k++] += (offset[a] * offset[b] * (count - 1)) / count;
    }
    surfel.axes = undefined;
  }

  /** The surfel in the point's voxel, if it has a shape. */
  at(x: number, y: number, z: number): Surfel | undefined {
    const surfel = this.voxels.get(this.keyOf(x, y, z));
    return surfel && (surfel.axes ??= axesOf(surfel, this.side)).length > 0 ? surfel : undefined;
  }

  /** A small integer, which keeps a Map quick. It repeats after 2,048 voxels across and 256 up. */
  private keyOf(x: number, y: number, z: number): number {
    const { side } = this;
    return ((Math.floor(x / side) & 2047) << 19) | ((Math.floor(y / side) & 2047) << 8) | (Math.floor(z / side) & 255);
  }
}
