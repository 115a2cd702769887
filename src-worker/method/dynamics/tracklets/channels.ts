import type { DistanceTransform } from '../../../numeric/distance-transform';
import { Blobs } from '../../fusion/blobs';
import type { FusedFrame } from '../../fusion/fused-frame';

/** Metres beyond which a particle or a landmark matches nothing. */
const REACH = 0.6;
/** Standard deviation of a contour point across the contour, in metres. */
const CONTOUR_NOISE = 0.1;
/** The scores c₁, c₂ and c₃ of equation 13, and σₛ of equation 14. */
const [SAME, UNKNOWN, OTHER] = [0.7, 0.25, 0.05];
const SEMANTIC_SPREAD = 0.4;
/** SemanticKITTI's moving classes, from 252 on, as their standing twins. */
const STANDING = [10, 31, 30, 32, 16, 13, 18, 20];

/** Equations 12 and 14, as a share of the weight of equal labels. */
function weightOfScore(score: number): number {
  const squared = (h: number): number => (1 - h / (SAME + UNKNOWN + OTHER)) ** 2;
  return Math.exp((squared(SAME) - squared(score)) / (2 * SEMANTIC_SPREAD ** 2));
}

const [UNKNOWN_WEIGHT, OTHER_WEIGHT] = [UNKNOWN, OTHER].map(weightOfScore);

/** Label 0 is unknown. Two unknown labels count as equal, so a recording without classes is not marked down. */
export function semanticWeight(predicted: number, measured: number): number {
  return predicted === measured ? 1 : predicted === 0 || measured === 0 ? UNKNOWN_WEIGHT : OTHER_WEIGHT;
}

/** A frame as the tracklets are weighed against it: the occupancy and semantic grids, and their distance transforms. */
export class Channels {
  readonly blobs: Blobs;
  readonly labels: Uint16Array;
  readonly toOccupied: DistanceTransform;
  readonly toContour: DistanceTransform;
  readonly onContour: Uint8Array;
  /** Per contour cell: xx, xy and yy of its point's covariance, which is long where the contour runs straight. */
  readonly noise: Float32Array;

  constructor(frame: FusedFrame) {
    const blobs = (this.blobs = new Blobs(frame));
    const { cells } = blobs;
    // SemanticKITTI's class 1 marks outliers.
    this.labels = blobs.classes.map((label) => (label === 1 ? 0 : (STANDING[label - 252] ?? label)));
    this.onContour = new Uint8Array(cells.size);
    this.noise = new Float32Array(3 * cells.size);
    const contour: number[] = [];
    for (let cell = 0; cell < cells.size; cell++) {
      const isEmpty = (right: number, up: number): boolean =>
        cells.find(cells.column[cell] + right, cells.row[cell] + up) < 0;
      if (!(isEmpty(1, 0) || isEmpty(-1, 0) || isEmpty(0, 1) || isEmpty(0, -1))) continue;
      this.onContour[cell] = 1;
      contour.push(cell);
    }
    for (const cell of contour) this.measureNoise(cell);
    this.toOccupied = blobs.distanceTransform(REACH);
    this.toContour = blobs.distanceTransform(REACH, contour);
  }

  /** The nearest contour point might as well have been one of its neighbours, so their scatter is its noise. */
  private measureNoise(cell: number): void {
    const { cells, x, y } = this.blobs;
    let [xx, xy, yy, count] = [0, 0, 0, 0];
    for (let k = 0; k < 9; k++) {
      const other = cells.find(cells.column[cell] + (k % 3) - 1, cells.row[cell] + ((k / 3) | 0) - 1);
      if (other < 0 || !this.onContour[other]) continue;
      xx += (x[other] - x[cell]) ** 2;
      xy += (x[other] - x[cell]) * (y[other] - y[cell]);
      yy += (y[other] - y[cell]) ** 2;
      count++;
    }
    this.noise[3 * cell] = xx / count + CONTOUR_NOISE ** 2;
    this.noise[3 * cell + 1] = xy / count;
    this.noise[3 * cell + 2] = yy / count + CONTOUR_NOISE ** 2;
  }
}
