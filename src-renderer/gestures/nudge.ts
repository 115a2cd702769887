import { correctBox, MIN_SIZE } from '../../src-shared/edits/correct';
import type { Box, Track } from '../../src-shared/model/labels';
import { radians } from '../format';
import { correct, currentBox } from '../review/actions';
import type { Review } from '../state/review.svelte';

/** Metres. */
const STEP = 0.1;

const moved =
  (x: number, y: number) =>
  (box: Box): Box => ({ ...box, x: box.x + x * STEP, y: box.y + y * STEP });
const turned =
  (angle: number) =>
  (box: Box): Box => ({ ...box, yaw: box.yaw + radians(angle) });
const grown =
  (size: 'length' | 'width', steps: number) =>
  (box: Box): Box => ({ ...box, [size]: Math.max(MIN_SIZE, box[size] + steps * STEP) });

export const NUDGES: Record<string, [verb: string, change: (box: Box) => Box]> = {
  W: ['Move', moved(0, 1)],
  S: ['Move', moved(0, -1)],
  A: ['Move', moved(-1, 0)],
  D: ['Move', moved(1, 0)],
  Q: ['Turn', turned(1)],
  E: ['Turn', turned(-1)],
  'Shift+Q': ['Turn', turned(15)],
  'Shift+E': ['Turn', turned(-15)],
  'Shift+W': ['Resize', grown('length', 1)],
  'Shift+S': ['Resize', grown('length', -1)],
  'Shift+D': ['Resize', grown('width', 1)],
  'Shift+A': ['Resize', grown('width', -1)],
};

/** Moves the selected box for as long as a key is held; all of that is one step of the history. */
export class Nudge {
  private held?: { review: Review; track: Track; box: Box; verb: string };

  press(review: Review, key: string): void {
    const [track, box] = this.held ? [this.held.track, this.held.box] : currentBox(review);
    const [verb, change] = NUDGES[key];
    review.playhead.pause();
    this.held = { review, track, box: change(box), verb };
    review.draft = correctBox(track, this.held.box, review.frames, review.reach);
  }

  release(): void {
    const { held } = this;
    this.held = undefined;
    if (held) correct(held.review, held.track, held.box, held.verb);
  }

  cancel(): void {
    if (this.held) this.held.review.draft = undefined;
    this.held = undefined;
  }
}
