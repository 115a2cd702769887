import type { Point2 } from '../../../src-shared/geometry/planar';
import type { GridWindow } from '../../../src-shared/grid/window';
import { clamp } from '../../../src-shared/statistics';
import type { FrameSource } from '../detection/frame-source';
import type { Net } from '../stage';
import { CELL, FLOW_STRIDE, layersOf, SIDE, windowAbout } from './layers';

/** The net's outputs for one window, each with its channels one after the other. trainer/ says what they hold. */
export interface Look {
  frame: number;
  window: GridWindow;
  /** Seconds from the frame to its partner. */
  lapse: number;
  outputs: Record<string, Float32Array>;
}

/** Runs the net about one sensor. A frame's features are kept, since it is the partner of the next. */
export class Watcher {
  private last?: Look;

  constructor(
    private readonly source: FrameSource,
    private readonly net: Net,
  ) {}

  async lookAt(frame: number, partner: number, sensor: Point2): Promise<Look> {
    const window = windowAbout(sensor);
    const known = this.last?.frame === partner ? this.last : await this.run(partner, window);
    const look = await this.run(frame, window, shifted(known.outputs.shared, known.window, window));
    const { frames } = this.source;
    return (this.last = { ...look, lapse: frames[partner].time - frames[frame].time });
  }

  private async run(frame: number, window: GridWindow, other?: Float32Array): Promise<Look> {
    const { layers } = await this.source.withScans(frame, (scans) => layersOf(scans, window));
    const aggregates = Float32Array.of(Number(this.net.card.aggregates));
    return { frame, window, lapse: 0, outputs: await this.net.run({ layers, other, aggregates }) };
  }
}

/** Features of one window in the cells of another, and 0 where that has none. */
function shifted(features: Float32Array, from: GridWindow, to: GridWindow): Float32Array {
  const side = SIDE / FLOW_STRIDE;
  const [dx, dy] = [(to.column - from.column) / FLOW_STRIDE, (to.row - from.row) / FLOW_STRIDE];
  const moved = new Float32Array(features.length);
  const width = side - Math.abs(dx);
  for (let line = 0; line * side < features.length && width > 0; line++) {
    const row = (line % side) + dy;
    const start = (line + dy) * side + Math.max(0, dx);
    if (row >= 0 && row < side) moved.set(features.subarray(start, start + width), line * side + Math.max(0, -dx));
  }
  return moved;
}

/** The velocity that the net's flow gives a place within the window, by bilinear interpolation. */
export function velocityAt({ window, lapse, outputs }: Look, place: Point2): { vx: number; vy: number } {
  const side = SIDE / FLOW_STRIDE;
  const at = (metres: number, start: number): number =>
    clamp((metres / CELL - start) / FLOW_STRIDE - 0.5, 0, side - 1.001);
  const [u, v] = [at(place.x, window.column), at(place.y, window.row)];
  const [vx, vy] = [0, 1].map((axis) => {
    const cell = (axis * side + Math.floor(v)) * side + Math.floor(u);
    const along = (first: number): number => outputs.flow[first] * (1 - (u % 1)) + outputs.flow[first + 1] * (u % 1);
    const cells = along(cell) * (1 - (v % 1)) + along(cell + side) * (v % 1);
    return lapse === 0 ? 0 : (cells * FLOW_STRIDE * CELL) / lapse;
  });
  return { vx, vy };
}
