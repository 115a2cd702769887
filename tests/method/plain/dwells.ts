import type { Dwells } from '../../../src-worker/method/map/dwells';
import { DWELL_EDGE, MAX_PAUSE, MIN_DWELL } from '../../../src-worker/method/map/parameters';

/** Finds the dwells while observations arrive in order of time. */
export class DwellCounter {
  private readonly latest: Int32Array;
  private readonly spans: number[] = [];
  private readonly start: Float32Array;
  private readonly end: Float32Array;

  /** `duration` is the recording's. */
  constructor(
    squares: number,
    private readonly duration: number,
  ) {
    this.latest = new Int32Array(squares);
    this.start = new Float32Array(squares).fill(-Infinity);
    this.end = new Float32Array(squares).fill(-Infinity);
  }

  observe(square: number, time: number): void {
    if (time - this.end[square] > MAX_PAUSE) {
      this.close(square);
      this.start[square] = time;
    }
    this.end[square] = time;
  }

  finish(): Dwells {
    for (let square = 0; square < this.latest.length; square++) this.close(square);
    return { latest: this.latest, spans: new Float32Array(this.spans) };
  }

  private close(square: number): void {
    const [start, end] = [this.start[square], this.end[square]];
    if (!(end - start >= MIN_DWELL)) return;
    // What was there when the recording began, or still is when it ends, has no edge there.
    const from = start < DWELL_EDGE ? -DWELL_EDGE : start + DWELL_EDGE;
    const to = end > this.duration - DWELL_EDGE ? end + DWELL_EDGE : end - DWELL_EDGE;
    this.latest[square] = this.spans.push(from, to, this.latest[square]) / 3;
  }
}
