import { toLocal, type PlanarPose, type Point2 } from '../../../src-shared/geometry/planar';
import { Spline } from '../ground/spline';
import { POSITION_STEP } from './parameters';
import type { PolarScan } from './polar-scan';

/** A scan at its aligned place in the grid's plane. */
export class PlacedScan {
  readonly cos: number;
  readonly sin: number;
  private ground?: Spline;

  constructor(
    readonly polar: PolarScan,
    readonly agent: number,
    readonly sensor: PlanarPose,
    /** The sensor's z in the world. */
    readonly z: number,
    readonly time: number,
  ) {
    this.cos = Math.cos(sensor.yaw);
    this.sin = Math.sin(sensor.yaw);
  }

  /** Return `i`'s x in the grid's plane. */
  xOf(i: number): number {
    const { xyz } = this.polar.returns;
    return this.sensor.x + POSITION_STEP * (this.cos * xyz[3 * i] - this.sin * xyz[3 * i + 1]);
  }

  yOf(i: number): number {
    const { xyz } = this.polar.returns;
    return this.sensor.y + POSITION_STEP * (this.sin * xyz[3 * i] + this.cos * xyz[3 * i + 1]);
  }

  zOf(i: number): number {
    return this.z + POSITION_STEP * this.polar.returns.xyz[3 * i + 2];
  }

  /** The world's z of the ground that this scan fitted, at a point of the grid's plane; NaN beyond its range. */
  groundAt(point: Point2): number {
    const { spacing, reach, control } = this.polar.ground;
    const { x, y } = toLocal(this.sensor, point);
    if (x * x + y * y > reach * reach) return NaN;
    return this.z + (this.ground ??= new Spline(spacing, reach, control)).heightAt(x, y);
  }
}
