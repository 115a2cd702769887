import { D } from '../../../../src-shared/grid/mass';
import type { Random } from '../../../../src-shared/random';
import type { CellEstimates } from '../cell-estimates';
import { STRIDE, VX, VY, X, Y } from '../particles';
import type { Channels } from './channels';
import { LANDMARK_STRIDE, LANDMARKS, startLandmark } from './landmarks';
import { ATTACHED, FIRST_LANDMARK, OCCUPANCY, SAMPLES, type Population } from './population';

/** An occupied cell with less cover gets a tracklet. */
const COVERED = 0.03;
/** Bounds the time that a frame takes. Cells that the map shows to be dynamic are served first. */
const MAX_TRACKLETS = 1200;
/** A blob of fewer cells has no contour to hold on to. */
const MIN_CELLS = 2;
/** Landmarks lie within this many metres of their tracklet; further off, a turn would carry them off the contour. */
const LANDMARK_REACH = 3;
const FIRST_SUPPORT = 0.01;
const FIRST_OCCUPANCY = 0.7;
/** Share of a new tracklet's particles that start near their blob's velocity, and how near, in metres per second. */
const INHERITING = 0.5;
const INHERITED_SPREAD = 0.7;

/** Starts tracklets in the occupied cells that particles do not cover. */
export function giveBirth(
  population: Population,
  channels: Channels,
  cover: Float32Array,
  estimates: CellEstimates,
  random: Random,
): void {
  const { blobs } = channels;
  const { cells, frame, source } = blobs;
  const wanting = [...cover.keys()].filter(
    (cell) => cover[cell] < COVERED && blobs.cellsOf(blobs.blobOf[cell]).length >= MIN_CELLS,
  );
  const rank = cover.map((_, cell) => random.uniform() - Number(frame.set[source[cell]] === D));
  const served = new Uint8Array(cells.size);
  for (const cell of wanting.sort((a, b) => rank[a] - rank[b])) {
    if (population.tracklets.length >= MAX_TRACKLETS) return;
    if (served[cell]) continue;
    startTracklet(population, channels, cell, estimates, random);
    // Its particles will spread over its neighbours too.
    for (let k = 0; k < 9; k++) {
      const other = cells.find(cells.column[cell] + (k % 3) - 1, cells.row[cell] + ((k / 3) | 0) - 1);
      if (other >= 0) served[other] = 1;
    }
  }
}

function startTracklet(
  population: Population,
  { blobs, onContour, labels }: Channels,
  cell: number,
  estimates: CellEstimates,
  random: Random,
): void {
  const { x, y } = blobs;
  const { cellSize, maxSpeed } = blobs.frame.settings;
  const near = blobs
    .cellsOf(blobs.blobOf[cell])
    .filter((other) => (x[other] - x[cell]) ** 2 + (y[other] - y[cell]) ** 2 < LANDMARK_REACH ** 2);
  const contour = near.filter((other) => onContour[other]);
  const landmarks = Array.from({ length: LANDMARKS }, () => contour[Math.floor(random.uniform() * contour.length)]);
  const inherited = estimates.velocityOver(near);

  population.open({ label: labels[cell], unseen: 0, support: FIRST_SUPPORT });
  const { particles, attached } = population;
  const { data } = particles;
  for (let k = 0; k < SAMPLES; k++) {
    const i = particles.count;
    const at = STRIDE * i;
    const [left, bottom] = [x[cell] - cellSize / 2, y[cell] - cellSize / 2];
    particles.pushFresh(left, bottom, cellSize, maxSpeed, FIRST_SUPPORT / SAMPLES, random);
    if (inherited && k < INHERITING * SAMPLES) {
      data[at + VX] = inherited.x + INHERITED_SPREAD * random.normal();
      data[at + VY] = inherited.y + INHERITED_SPREAD * random.normal();
    }
    attached[ATTACHED * i + OCCUPANCY] = FIRST_OCCUPANCY;
    for (let l = 0; l < LANDMARKS; l++) {
      // Deep inside a large blob no contour is within reach.
      const point = landmarks[l] ?? cell;
      const to = ATTACHED * i + FIRST_LANDMARK + l * LANDMARK_STRIDE;
      startLandmark(attached, to, x[point] - data[at + X], y[point] - data[at + Y]);
    }
  }
}
