import type { Frame } from '../../src-shared/model/run';
import { clamp } from '../../src-shared/statistics';
import { nearestInTime } from '../../src-shared/timeline';
import { rest } from './pauses';

/** Seconds of the recording by which a frame is asked for ahead of its time, at most. */
const MAX_DELAY = 1;

/** The frame in view. Playback keeps to the clock, and skips frames where the machine cannot keep up. */
export class Playhead {
  frame = $state(0);
  playing = $state(false);
  speed = $state(1);
  /** Of the last step, so that frames are read ahead on the right side. */
  direction = 1;

  /** Each loads what a layer needs of a frame. Playback waits for them, so that boxes never run ahead of their points. */
  loaders: ((frame: number) => Promise<unknown>)[] = [];

  private playback?: symbol;

  constructor(readonly frames: Frame[]) {}

  get time(): number {
    return this.frames[this.frame].time;
  }

  get last(): number {
    return this.frames.length - 1;
  }

  frameAt(time: number): number {
    return nearestInTime(this.frames, time);
  }

  go(frame: number): void {
    this.pause();
    this.direction = frame < this.frame ? -1 : 1;
    this.frame = clamp(frame, 0, this.last);
  }

  goToTime(time: number): void {
    this.go(this.frameAt(time));
  }

  pause(): void {
    [this.playing, this.playback] = [false, undefined];
  }

  toggle(): void {
    if (this.playing) return this.pause();
    if (this.frame === this.last) this.frame = 0;
    [this.playing, this.direction] = [true, 1];
    void this.play((this.playback = Symbol()));
  }

  private async play(playback: symbol): Promise<void> {
    let [time, clock, delay] = [this.time, performance.now(), 0];
    const advance = (): number => {
      const now = performance.now();
      [time, clock] = [time + ((now - clock) / 1000) * this.speed, now];
      return time;
    };
    while (this.frame < this.last) {
      const asked = advance();
      const next = Math.max(this.frame + 1, this.frameAt(asked + delay));
      await Promise.allSettled(this.loaders.map((load) => load(next)));
      delay = Math.min(advance() - asked, MAX_DELAY);
      await rest(((this.frames[next].time - time) * 1000) / this.speed);
      if (this.playback !== playback) return;
      this.frame = next;
    }
    this.pause();
  }
}
