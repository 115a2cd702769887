import type { Point2 } from '../../../../src-shared/geometry/planar';
import { Particles, STRIDE, VX, VY, WEIGHT, X, Y } from '../particles';
import { LANDMARK_STRIDE, LANDMARKS, QX, QY } from './landmarks';

/** Particles to a tracklet, as in the paper's experiment. */
export const SAMPLES = 100;
/** Floats attached to a particle, and their places: its occupancy probability, then its landmarks. */
export const ATTACHED = 1 + LANDMARKS * LANDMARK_STRIDE;
export const [OCCUPANCY, FIRST_LANDMARK] = [0, 1];

/** What a tracklet's particles share. */
export interface Tracklet {
  /** Its semantic label, which never changes. */
  label: number;
  /** Seconds since its particles last met an occupied cell. */
  unseen: number;
  /** From 0 to 1: how well it has foretold the frames of late. */
  support: number;
}

/** The weighted mean of a tracklet's own particles, in the grid's plane. */
export interface TrackletEstimate extends Point2 {
  vx: number;
  vy: number;
  landmarks: Point2[];
}

/** All tracklets. The particles of tracklet t are numbers t · SAMPLES to (t + 1) · SAMPLES − 1. */
export class Population {
  tracklets: Tracklet[] = [];
  readonly particles = new Particles();
  attached = new Float32Array(0);

  clear(): void {
    this.tracklets = [];
    this.particles.count = 0;
  }

  /** Its SAMPLES particles must be added next. */
  open(tracklet: Tracklet): void {
    this.tracklets.push(tracklet);
    this.particles.reserve(SAMPLES);
    const { attached } = this;
    const needed = ATTACHED * SAMPLES * this.tracklets.length;
    if (needed <= attached.length) return;
    this.attached = new Float32Array(2 * needed);
    this.attached.set(attached);
  }

  copy({ particles: { data }, attached }: Population, particle: number, weight: number): void {
    const [at, to] = [STRIDE * particle, ATTACHED * this.particles.count];
    for (let k = 0; k < ATTACHED; k++) this.attached[to + k] = attached[ATTACHED * particle + k];
    this.particles.push(data[at + X], data[at + Y], data[at + VX], data[at + VY], weight);
  }

  estimateOf(tracklet: number): TrackletEstimate {
    const { data } = this.particles;
    const meanOf = (values: Float32Array, stride: number, place: number): number => {
      let [total, weights] = [0, 0];
      for (let i = tracklet * SAMPLES; i < (tracklet + 1) * SAMPLES; i++) {
        total += data[STRIDE * i + WEIGHT] * values[stride * i + place];
        weights += data[STRIDE * i + WEIGHT];
      }
      return total / weights;
    };
    const [x, y, vx, vy] = [X, Y, VX, VY].map((place) => meanOf(data, STRIDE, place));
    const landmarks = Array.from({ length: LANDMARKS }, (_, k) => ({
      x: x + meanOf(this.attached, ATTACHED, FIRST_LANDMARK + k * LANDMARK_STRIDE + QX),
      y: y + meanOf(this.attached, ATTACHED, FIRST_LANDMARK + k * LANDMARK_STRIDE + QY),
    }));
    return { x, y, vx, vy, landmarks };
  }
}
