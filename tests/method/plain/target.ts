import type { PlanarPose, Point2 } from '../../../src-shared/geometry/planar';
import {
  GATE,
  OPPOSED,
  PAIR_ERROR,
  SHIFT_SAMPLES,
  STRUCTURE_CELL,
  STRUCTURE_RANGE,
} from '../../../src-worker/method/alignment/matching-constants';
import type { Structure } from '../../../src-worker/method/alignment/structure';
import type { NormalEquations } from '../../../src-worker/method/alignment/target';

/** Metres from its nearest neighbour at which a point counts half, and the share of its score that a shift loses per metre. */
const SHIFT_BLUR = 0.3;
const SHIFT_COST = 0.08;

const HALF = Math.ceil(STRUCTURE_RANGE / STRUCTURE_CELL) + GATE + 1;

/** A structure to register others against. `offset` is the source's sensor as seen from this one's. */
export class Target {
  /** For each cell, its nearest point plus one. */
  private readonly nearest = new Int32Array(4 * HALF * HALF);

  constructor(private readonly structure: Structure) {
    const { count, x, y } = structure;
    for (let i = 0; i < count; i++) {
      const column = Math.floor(x[i] / STRUCTURE_CELL);
      const row = Math.floor(y[i] / STRUCTURE_CELL);
      for (let v = row - GATE; v <= row + GATE; v++) {
        for (let u = column - GATE; u <= column + GATE; u++) {
          const cell = (v + HALF) * 2 * HALF + u + HALF;
          const cx = (u + 0.5) * STRUCTURE_CELL;
          const cy = (v + 0.5) * STRUCTURE_CELL;
          const j = this.nearest[cell] - 1;
          if (j < 0 || (x[i] - cx) ** 2 + (y[i] - cy) ** 2 < (x[j] - cx) ** 2 + (y[j] - cy) ** 2)
            this.nearest[cell] = i + 1;
        }
      }
    }
  }

  private nearestTo(x: number, y: number): number {
    const u = x / STRUCTURE_CELL + HALF;
    const v = y / STRUCTURE_CELL + HALF;
    return u > 0 && v > 0 && u < 2 * HALF && v < 2 * HALF ? this.nearest[(v | 0) * 2 * HALF + (u | 0)] - 1 : -1;
  }

  /** Tries every shift on a grid. The smaller is preferred, so that a lone wall moves nothing along itself. */
  bestShift(source: Structure, offset: Point2, search: number): Point2 {
    const { x, y, grip } = this.structure;
    const stride = Math.ceil(source.count / SHIFT_SAMPLES);
    const steps = Math.round(search / STRUCTURE_CELL);
    const side = 2 * steps + 1;
    const scores = new Float64Array(side * side);
    // Point by point, since all of one point's shifts look at the same few cells.
    for (let i = 0; i < source.count; i += stride) {
      for (let v = -steps, shift = 0; v <= steps; v++) {
        const py = source.y[i] + offset.y + v * STRUCTURE_CELL;
        for (let u = -steps; u <= steps; u++, shift++) {
          const px = source.x[i] + offset.x + u * STRUCTURE_CELL;
          const j = this.nearestTo(px, py);
          if (j < 0) continue;
          const squared = (px - x[j]) * (px - x[j]) + (py - y[j]) * (py - y[j]);
          scores[shift] += Math.min(1, grip[3 * j] + grip[3 * j + 2]) / (1 + squared / SHIFT_BLUR ** 2);
        }
      }
    }
    let best = { x: 0, y: 0, score: 0 };
    scores.forEach((total, shift) => {
      const [u, v] = [(shift % side) - steps, Math.floor(shift / side) - steps];
      const score = total * (1 - SHIFT_COST * STRUCTURE_CELL * Math.sqrt(u * u + v * v));
      if (score > best.score) best = { x: u * STRUCTURE_CELL, y: v * STRUCTURE_CELL, score };
    });
    return { x: best.x, y: best.y };
  }

  /** One Gauss-Newton step of iterative closest points, with Geman-McClure weights of the given scale in metres. */
  normalEquations(source: Structure, offset: Point2, correction: PlanarPose, scale: number): NormalEquations {
    const { x, y, grip } = this.structure;
    const [cos, sin] = [Math.cos(correction.yaw), Math.sin(correction.yaw)];
    let [xx, xy, yy, xt, yt, tt, gx, gy, gt, pairs] = [0, 0, 0, 0, 0, 0, 0, 0, 0, 0];
    for (let i = 0; i < source.count; i++) {
      const armX = cos * source.x[i] - sin * source.y[i];
      const armY = sin * source.x[i] + cos * source.y[i];
      const px = armX + offset.x + correction.x;
      const py = armY + offset.y + correction.y;
      const j = this.nearestTo(px, py);
      if (j < 0) continue;
      const ex = px - x[j];
      const ey = py - y[j];
      const squared = grip[3 * j] * ex * ex + 2 * grip[3 * j + 1] * ex * ey + grip[3 * j + 2] * ey * ey;
      // Sensors that face each other see opposite sides of a thing, and matching those would shrink it to nothing.
      const facing = (armX * x[j] + armY * y[j]) / Math.sqrt((armX * armX + armY * armY) * (x[j] * x[j] + y[j] * y[j]));
      const sameSide =
        grip[3 * j] * armX * x[j] + grip[3 * j + 1] * (armX * y[j] + armY * x[j]) + grip[3 * j + 2] * armY * y[j] > 0;
      const weight =
        ((sameSide ? 1 : OPPOSED) * Math.min(1, 1.2 + facing)) / (PAIR_ERROR * (1 + squared / (scale * scale))) ** 2;
      const a = weight * grip[3 * j];
      const b = weight * grip[3 * j + 1];
      const c = weight * grip[3 * j + 2];
      const turnX = b * armX - a * armY;
      const turnY = c * armX - b * armY;
      xx += a;
      xy += b;
      yy += c;
      xt += turnX;
      yt += turnY;
      tt += armX * turnY - armY * turnX;
      gx += a * ex + b * ey;
      gy += b * ex + c * ey;
      gt += turnX * ex + turnY * ey;
      if (squared < scale * scale) pairs++;
    }
    return { normal: [xx, xy, xt, xy, yy, yt, xt, yt, tt], gradient: [gx, gy, gt], pairs };
  }
}
