import type { PlanarPose, Point2 } from '../../../src-shared/geometry/planar';
import type { Matrix3 } from '../../numeric/matrix3';
import { Wasm } from '../../numeric/wasm';
import { STRUCTURE_CELL } from './matching-constants';
import type { Structure } from './structure';

/** In x, y and yaw. `pairs` counts those that lie within the scale. */
export interface NormalEquations {
  normal: Matrix3;
  gradient: number[];
  pairs: number;
}

/** A structure to register others against. `offset` is the source's sensor as seen from this one's. */
export class Target {
  private readonly wasm = Wasm.borrow();
  private readonly mark: number;

  constructor({ count, x, y, grip }: Structure) {
    const { wasm } = this;
    wasm.kernels.startTarget(wasm.put(x), wasm.put(y), wasm.put(grip), count);
    this.mark = wasm.mark();
  }

  /** Tries every shift on a grid. The smaller is preferred, so that a lone wall moves nothing along itself. */
  bestShift(source: Structure, offset: Point2, search: number): Point2 {
    this.wasm.kernels.bestShift(...this.put(source), offset.x, offset.y, Math.round(search / STRUCTURE_CELL));
    const [x, y] = this.wasm.numbers(0, 2);
    return { x, y };
  }

  /** One Gauss-Newton step of iterative closest points, with Geman-McClure weights of the given scale in metres. */
  normalEquations(source: Structure, offset: Point2, { x, y, yaw }: PlanarPose, scale: number): NormalEquations {
    const correction = [x, y, Math.cos(yaw), Math.sin(yaw)] as const;
    const pairs = this.wasm.kernels.normalEquations(...this.put(source), offset.x, offset.y, ...correction, scale);
    const [xx, xy, yy, xt, yt, tt, ...gradient] = this.wasm.numbers(0, 9);
    return { normal: [xx, xy, xt, xy, yy, yt, xt, yt, tt], gradient, pairs };
  }

  /** Frees its memory for the next; no call may follow. */
  close(): void {
    this.wasm.giveBack();
  }

  private put({ x, y, count }: Structure): [x: number, y: number, count: number] {
    this.wasm.begin(this.mark);
    return [this.wasm.put(x), this.wasm.put(y), count];
  }
}
