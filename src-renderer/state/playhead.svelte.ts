import type { Frame } from '../../src-shared/model/run';
import { clamp } from '../../src-shared/statistics';
import { nearestInTime } from '../../src-shared/timeline';

/** The frame in view. Playback keeps to the clock, and skips frames where the machine cannot. */
export class Playhead {
  frame = $state(0);
  playing = $state(false);
  speed = $state(1);
  /** Of the last step, so that frames are read ahead on the right side. */
  direction = 1;

  private timer?: number;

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
    clearTimeout(this.timer);
    this.playing = false;
  }

  toggle(): void {
    if (this.playing) return this.pause();
    if (this.frame === this.last) this.frame = 0;
    [this.playing, this.direction] = [true, 1];
    let [time, clock] = [this.time, performance.now()];
    const tick = (): void => {
      const now = performance.now();
      [time, clock] = [time + ((now - clock) / 1000) * this.speed, now];
      this.frame = this.frameAt(time);
      if (this.frame === this.last) return this.pause();
      this.timer = window.setTimeout(tick, ((this.frames[this.frame + 1].time - time) * 1000) / this.speed);
    };
    tick();
  }
}
