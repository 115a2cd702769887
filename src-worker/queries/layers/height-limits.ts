import type { PlanarPose } from '../../../src-shared/geometry/planar';
import type { Cloud } from '../../../src-shared/model/recording';
import type { Spline } from '../../method/ground/spline';
import { BAND_BOTTOM, BAND_TOP } from '../../method/observation/layers';
import { AZIMUTHS } from '../../method/observation/parameters';
import { azimuthOf } from '../../method/observation/polar-grid';
import { CellTable } from '../../numeric/cell-table';
import { sortByGroup } from '../../numeric/grouping';

/** A ray has passed over a return if it ends this many metres further on, and is steeper by this many radians. */
const PASSED = 0.4;
const OTHER_BEAM = 0.0015;

/** The cells in which one scan met something that stands on the ground. Heights are metres above the ground. */
export interface HeightLimits {
  column: Int32Array;
  row: Int32Array;
  /** Of the highest return. */
  lower: Float32Array;
  /** Of the lowest ray that passed over it; infinite if none did. */
  upper: Float32Array;
}

/** Wirges, section 4.3.2. The cloud is levelled and centred on the sensor, which stands at `sensor` in the grid's plane. */
export function heightLimitsOf(
  { count, xyz }: Cloud,
  ground: Spline,
  sensor: PlanarPose,
  cellSize: number,
): HeightLimits {
  const [cos, sin] = [Math.cos(sensor.yaw), Math.sin(sensor.yaw)];
  const [ranges, heights] = [new Float32Array(count), new Float32Array(count)];
  const azimuths = new Int32Array(count);
  const cells = new CellTable(count / 8);
  const highest: number[] = [];
  const standing = new Set<number>();
  for (let i = 0; i < count; i++) {
    const x = xyz[3 * i];
    const y = xyz[3 * i + 1];
    ranges[i] = Math.sqrt(x * x + y * y);
    azimuths[i] = azimuthOf(x, y);
    heights[i] = xyz[3 * i + 2] - ground.heightAt(x, y);
    if (heights[i] < BAND_BOTTOM) continue;
    const column = Math.floor((sensor.x + cos * x - sin * y) / cellSize);
    const cell = cells.add(column, Math.floor((sensor.y + sin * x + cos * y) / cellSize));
    if (cell === highest.length || heights[i] > heights[highest[cell]]) highest[cell] = i;
    // A crown or a sign with nothing below it is no part of the elevation model.
    if (heights[i] <= BAND_TOP) standing.add(cell);
  }
  const { start, order } = sortByGroup(azimuths, count, AZIMUTHS);
  const clearanceOver = (top: number): number => {
    const slope = xyz[3 * top + 2] / ranges[top];
    let least = Infinity;
    for (let k = start[azimuths[top]]; k < start[azimuths[top] + 1]; k++) {
      const ray = order[k];
      const steeper = xyz[3 * ray + 2] / ranges[ray] - slope;
      if (steeper > OTHER_BEAM && steeper < least && ranges[ray] > ranges[top] + PASSED) least = steeper;
    }
    return least * ranges[top];
  };
  const kept = [...standing];
  return {
    column: Int32Array.from(kept, (cell) => cells.column[cell]),
    row: Int32Array.from(kept, (cell) => cells.row[cell]),
    lower: Float32Array.from(kept, (cell) => heights[highest[cell]]),
    upper: Float32Array.from(kept, (cell) => heights[highest[cell]] + clearanceOver(highest[cell])),
  };
}
