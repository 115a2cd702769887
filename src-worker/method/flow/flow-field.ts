import { CellTable } from '../../numeric/cell-table';
import type { DistanceTransform } from '../../numeric/distance-transform';
import { sortByGroup } from '../../numeric/grouping';
import type { Blobs } from '../fusion/blobs';

const exactCharbonnier = (squared: number): number => (squared + 0.01) ** 0.45;
/** Powers are slow, so small residuals are looked up, in this many steps to a unit. */
const STEPS = 1024;
const LOSSES = Float32Array.from({ length: 2 * STEPS + 1 }, (_, k) => exactCharbonnier(k / STEPS));

/** The generalised Charbonnier loss C(0.45, 0.1) of Wirges, equation 6.9, of a squared residual. */
export function charbonnier(squared: number): number {
  if (squared >= 2) return exactCharbonnier(squared);
  const k = (squared * STEPS) | 0;
  return LOSSES[k] + (squared * STEPS - k) * (LOSSES[k + 1] - LOSSES[k]);
}

/** Its slope, which is the residual's weight in reweighted least squares. */
export function charbonnierWeight(squared: number): number {
  return (0.45 * charbonnier(squared)) / (squared + 0.01);
}

/** Metres from an occupied cell at which the blurred belief is taken for 0. */
const REACH = 0.8;
/** A height difference of one metre counts as this difference in belief. */
const PER_HEIGHT = 0.3;
/** Blobs are cut into patches of at most this side, in metres: about the longest thing that moves as one. */
const PATCH = 20;
/** A patch of fewer cells would match anything. */
const MIN_CELLS = 3;
/** Side in metres of the squares in which occupancy counts as observation, although the object itself has moved. */
const NEIGHBOURHOOD = 2;

/** A grid as flow sees it: the occupied belief, blurred so that it has a slope, and the height. */
export class FlowImage {
  readonly nearest: DistanceTransform;
  readonly belief: Float32Array;
  /** Each patch's cells. */
  readonly patches: Int32Array[];
  private readonly neighbourhoods = new CellTable();

  constructor(readonly blobs: Blobs) {
    const { x, y, frame, source, blobOf } = blobs;
    this.nearest = blobs.distanceTransform(REACH);
    this.belief = x.map((_, cell) => frame.occupiedAt(source[cell]));
    const pieces = new CellTable();
    const patchOf = blobOf.map((blob, cell) => {
      const [first] = blobs.cellsOf(blob);
      const [across, up] = [x[cell] - x[first], y[cell] - y[first]].map((metres) => Math.trunc(metres / PATCH));
      this.neighbourhoods.add(Math.floor(x[cell] / NEIGHBOURHOOD), Math.floor(y[cell] / NEIGHBOURHOOD));
      return pieces.add(blob, 1024 * up + across);
    });
    const { start, order } = sortByGroup(patchOf, patchOf.length, pieces.size);
    this.patches = Array.from({ length: pieces.size }, (_, patch) =>
      order.subarray(start[patch], start[patch + 1]),
    ).filter((cells) => cells.length >= MIN_CELLS);
  }

  /** bel(o) + bel(f). An object hides the place that it has just left, so occupancy nearby counts too. */
  observabilityAt(x: number, y: number): number {
    for (let k = 0; k < 9; k++) {
      const [column, row] = [
        Math.floor(x / NEIGHBOURHOOD) + (k % 3) - 1,
        Math.floor(y / NEIGHBOURHOOD) + ((k / 3) | 0) - 1,
      ];
      if (this.neighbourhoods.find(column, row) >= 0) return 1;
    }
    return this.blobs.frame.freeAt(x, y);
  }
}

/** The flow of one grid's occupied cells into another, in metres. Free cells have no pattern that could be followed. */
export class FlowField {
  readonly dx: Float32Array;
  readonly dy: Float32Array;
  /** m_obs of equation 6.8. As in the thesis it does not depend on the flow, which would else flee into the unseen. */
  readonly observed: Float32Array;

  constructor(
    readonly from: FlowImage,
    readonly to: FlowImage,
  ) {
    const { x, y } = from.blobs;
    [this.dx, this.dy] = [new Float32Array(x.length), new Float32Array(x.length)];
    this.observed = from.belief.map((belief, cell) => belief * to.observabilityAt(x[cell], y[cell]));
  }

  /** The other grid's cell that this one would land on or near, or -1. */
  target(cell: number, dx: number, dy: number): number {
    return this.to.nearest.nearest(this.from.blobs.x[cell] + dx, this.from.blobs.y[cell] + dy);
  }

  /** Equations 6.7 and 6.9, with the other grid blurred by `blur` metres. */
  dataLoss(cell: number, dx: number, dy: number, blur: number): number {
    const [own, other] = [this.from.blobs, this.to.blobs];
    const target = this.target(cell, dx, dy);
    if (target < 0) return this.observed[cell] * MISSED;
    const squared = (own.x[cell] + dx - other.x[target]) ** 2 + (own.y[cell] + dy - other.y[target]) ** 2;
    const found = Math.exp(-squared / (2 * blur * blur));
    const taller = found * PER_HEIGHT * (own.top[cell] - other.top[target]);
    return this.observed[cell] * charbonnier((1 - found) ** 2 + taller * taller);
  }

  /** The square of equation 6.13, against the flow that comes `back`; undefined where the cell lands on nothing. */
  cycleResidual(cell: number, dx: number, dy: number, back: FlowField): number | undefined {
    const target = this.target(cell, dx, dy);
    return target < 0 ? undefined : (dx + back.dx[target]) ** 2 + (dy + back.dy[target]) ** 2;
  }
}

const MISSED = charbonnier(1);
