import type { Ticks } from '../../src-shared/edits/boxes';
import { clamp } from '../../src-shared/statistics';

/** Seconds of a long recording that show at first. */
const OPENING = 90;

/** The stretch of time that the timeline shows. */
export class TimeSpan {
  from = $state(0);
  length = $state(0);
  /** Seconds between frames. */
  readonly period: number;

  private readonly start: number;
  private readonly total: number;

  constructor(frames: Ticks) {
    const [first, last] = [frames[0].time, frames[frames.length - 1].time];
    this.period = frames.length > 1 ? (last - first) / (frames.length - 1) : 0.1;
    [this.start, this.total] = [first - this.period / 2, last - first + this.period];
    [this.from, this.length] = [this.start, Math.min(this.total, OPENING)];
  }

  get to(): number {
    return this.from + this.length;
  }

  get whole(): boolean {
    return this.length === this.total;
  }

  moveTo(from: number): void {
    this.from = clamp(from, this.start, this.start + this.total - this.length);
  }

  /** Keeps the time `about` in its place. */
  zoom(factor: number, about: number): void {
    const share = (about - this.from) / this.length;
    this.length = Math.min(this.total, Math.max(10 * this.period, this.length / factor));
    this.moveTo(about - share * this.length);
  }
}
