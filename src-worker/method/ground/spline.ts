import type { Cloud } from '../../../src-shared/model/recording';
import { wasm } from '../../numeric/wasm';

/** A uniform B-spline surface of degree 2 over a square about the origin (Wirges, section 2.3). */
export class Spline {
  /** Control points along each side. */
  readonly side: number;
  readonly control: Float32Array;
  private readonly offset: number;

  /** `spacing` between control points, and `reach` from the origin to each edge, in metres. It starts flat, unless given its `control` points. */
  constructor(
    readonly spacing: number,
    readonly reach: number,
    control?: Float32Array,
  ) {
    // Two spare rings, so that a 5×5 stencil about any control point in use stays inside.
    const half = Math.ceil(reach / spacing) + 4;
    this.side = 2 * half + 1;
    this.offset = half - 0.5;
    this.control = control ?? new Float32Array(this.side * this.side);
  }

  /** The coordinate at which the control points of this column or row have most weight. */
  positionOf(index: number): number {
    return (index - this.offset - 0.5) * this.spacing;
  }

  /** Writes the weights of the 3×3 control points about (x, y) to `weights` at `at`; returns the first one's index. */
  basis(x: number, y: number, weights: Float64Array, at: number): number {
    const u = x / this.spacing + this.offset;
    const v = y / this.spacing + this.offset;
    const s = u - (u | 0);
    const t = v - (v | 0);
    for (let j = 0; j < 3; j++) {
      const across = j === 0 ? 0.5 * (1 - t) * (1 - t) : j === 1 ? 0.5 + t * (1 - t) : 0.5 * t * t;
      weights[at + 3 * j] = across * 0.5 * (1 - s) * (1 - s);
      weights[at + 3 * j + 1] = across * (0.5 + s * (1 - s));
      weights[at + 3 * j + 2] = across * 0.5 * s * s;
    }
    return (v | 0) * this.side + (u | 0);
  }

  heightAt(x: number, y: number): number {
    const { control, side } = this;
    const u = x / this.spacing + this.offset;
    const v = y / this.spacing + this.offset;
    const s = u - (u | 0);
    const t = v - (v | 0);
    const a = 0.5 * (1 - s) * (1 - s);
    const c = 0.5 * s * s;
    const b = 1 - a - c;
    const i = (v | 0) * side + (u | 0);
    const j = i + side;
    const k = j + side;
    return (
      0.5 * (1 - t) * (1 - t) * (a * control[i] + b * control[i + 1] + c * control[i + 2]) +
      (0.5 + t * (1 - t)) * (a * control[j] + b * control[j + 1] + c * control[j + 2]) +
      0.5 * t * t * (a * control[k] + b * control[k + 1] + c * control[k + 2])
    );
  }
}

/** Makes it the spline that the next kernels work on. Returns the address of its control points. */
export function putSpline({ control, side, spacing }: Spline): number {
  const at = wasm.put(control);
  wasm.kernels.useSpline(at, side, spacing);
  return at;
}

/** Each point's height above the surface. */
export function heightsAbove(ground: Spline, { count, xyz }: Cloud, into = new Float32Array(count)): Float32Array {
  wasm.begin();
  putSpline(ground);
  const heights = wasm.kernels.reserve(4 * count);
  wasm.kernels.heightsAbove(wasm.putPoints(xyz, count), count, heights);
  return wasm.take(heights, into);
}
