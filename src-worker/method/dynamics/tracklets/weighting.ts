import { STRIDE, WEIGHT, X, Y } from '../particles';
import { semanticWeight, type Channels } from './channels';
import { LANDMARK_STRIDE, LANDMARKS, predictLandmark, QX, QY, updateLandmark } from './landmarks';
import { ATTACHED, FIRST_LANDMARK, OCCUPANCY, SAMPLES, type Population } from './population';

/** σ_d and σ_l of equations 9 and 10, in metres. */
const CELL_SPREAD = 0.15;
const LANDMARK_SPREAD = 0.18;
/** Distances are cut off at this many standard deviations, so that one hidden landmark does not condemn a particle. */
const CELL_CUTOFF = 3.5;
const LANDMARK_CUTOFF = 2;
/** A particle within this many standard deviations of an occupied point has met it. */
const MET = 1.5;
/** A tracklet is observed if this many of its particles have. */
const OBSERVED = 2;
/** The binary Bayes filter: odds of a wholly occupied or free cell, the bound, and seconds in which belief fades. */
const ODDS = 6;
const MAX_OCCUPANCY = 0.98;
const FADING = 1;
/** Share of a tracklet's support that the latest frame decides. */
const RECENCY = 0.4;

/**
 * Weighs each particle (Vatavu et al., equations 8 to 14), and updates its landmarks and its occupancy. A tracklet's
 * weights then sum to its support. `freeOf` is the measured free mass where a particle is.
 * Returns each occupied cell's cover: the unnormalised weights of the particles that met it, in tracklets' worth.
 */
export function weigh(
  population: Population,
  channels: Channels,
  dt: number,
  freeOf: (particle: number) => number,
): Float32Array {
  const { attached } = population;
  const { data } = population.particles;
  const { x, y, frame, source } = channels.blobs;
  const cover = new Float32Array(x.length);
  const kept = Math.exp(-Math.abs(dt) / FADING);
  population.tracklets.forEach((tracklet, t) => {
    let [total, met] = [0, 0];
    for (let i = t * SAMPLES; i < (t + 1) * SAMPLES; i++) {
      const px = data[STRIDE * i + X];
      const py = data[STRIDE * i + Y];
      const cell = channels.toOccupied.nearest(px, py);
      const squared = cell < 0 ? Infinity : ((x[cell] - px) ** 2 + (y[cell] - py) ** 2) / CELL_SPREAD ** 2;
      const misfit = alignLandmarks(attached, ATTACHED * i + FIRST_LANDMARK, px, py, channels, dt);
      const semantic = semanticWeight(tracklet.label, cell < 0 ? 0 : channels.labels[cell]);
      const weight = semantic * Math.exp(-0.5 * (Math.min(squared, CELL_CUTOFF ** 2) + misfit));
      data[STRIDE * i + WEIGHT] = weight;
      total += weight;

      const hasMet = squared < MET ** 2;
      const odds = hasMet ? 1 + (ODDS - 1) * frame.occupiedAt(source[cell]) : 1 / (1 + (ODDS - 1) * freeOf(i));
      const prior = 0.5 + kept * (attached[ATTACHED * i + OCCUPANCY] - 0.5);
      attached[ATTACHED * i + OCCUPANCY] = Math.min(MAX_OCCUPANCY, (odds * prior) / (odds * prior + 1 - prior));
      if (!hasMet) continue;
      cover[cell] += weight / SAMPLES;
      met++;
    }
    tracklet.unseen = met >= OBSERVED ? 0 : tracklet.unseen + Math.abs(dt);
    tracklet.support += RECENCY * (total / SAMPLES - tracklet.support);
    for (let i = t * SAMPLES; i < (t + 1) * SAMPLES; i++) data[STRIDE * i + WEIGHT] *= tracklet.support / total;
  });
  return cover;
}

/** Updates the landmarks of a particle at (px, py). Returns the sum of their squared distances, in deviations. */
function alignLandmarks(
  state: Float32Array,
  first: number,
  px: number,
  py: number,
  { toContour, blobs, noise }: Channels,
  dt: number,
): number {
  let misfit = 0;
  for (let at = first; at < first + LANDMARKS * LANDMARK_STRIDE; at += LANDMARK_STRIDE) {
    predictLandmark(state, at, dt);
    const x = px + state[at + QX];
    const y = py + state[at + QY];
    const point = toContour.nearest(x, y);
    const dx = point < 0 ? Infinity : blobs.x[point] - x;
    const dy = point < 0 ? Infinity : blobs.y[point] - y;
    const squared = (dx * dx + dy * dy) / LANDMARK_SPREAD ** 2;
    misfit += Math.min(squared, LANDMARK_CUTOFF ** 2);
    if (squared < LANDMARK_CUTOFF ** 2) updateLandmark(state, at, dx, dy, noise, 3 * point);
  }
  return misfit;
}
