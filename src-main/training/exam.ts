/* Scoring tracks and detections against the labels that one project held out. */
import { covers } from '../../src-shared/geometry/footprint';
import { distance } from '../../src-shared/geometry/planar';
import { entryOf, groupBy } from '../../src-shared/groups';
import { matchFrames, pairsOf, unpaired } from '../../src-shared/metrics/matching';
import type { Counts } from '../../src-shared/metrics/score';
import type { Box, Track } from '../../src-shared/model/labels';
import type { NetDetection, WatchedFrame } from '../../src-shared/model/training';
import { boxToGrid } from '../../src-worker/method/world';
import { cheapest } from '../../src-worker/numeric/sampling';
import type { Holdout } from './holdout';
import type { Lesson } from './lesson';

/** A held-out object in one frame, in the grid's plane, and the net's detection of it. */
export interface Hit {
  track: Track;
  truth: Box;
  found: NetDetection;
}

/** Metres within which a detection is of an object, and the score from which a run would rest anything on it. */
const NEAR = 1;
const DISTINCT = 0.2;

export class Exam {
  private readonly reference: Track[];
  private readonly held = new Set<Track>();

  constructor(
    readonly lesson: Lesson,
    private readonly holdout: Holdout,
    readonly watched: WatchedFrame[],
  ) {
    const marks = lesson.frames.flatMap(({ time, confirmed }) =>
      confirmed.map(({ track, box }) => ({ track, box: { ...box, time } })),
    );
    this.reference = [...groupBy(marks, ({ track }) => track)].map(([track, own]) => {
      const copy = { ...track, boxes: own.map(({ box }) => box) };
      if (holdout.holds(track)) this.held.add(copy);
      return copy;
    });
    const unknown = lesson.frames.flatMap(({ time, guessed, unjudged }) =>
      [...guessed.map(({ box }) => box), ...unjudged].map((box) => ({ ...box, time, ignore: true })),
    );
    this.reference.push({ id: '', class: 'other', motion: 'static', boxes: unknown });
  }

  get objects(): number {
    return this.held.size;
  }

  /** For each prediction and each missed object that counts at all. A box is false only where a person has said so. */
  mark(predictions: Track[]): Map<Track, Counts> {
    const { frames, region, agents } = this.lesson;
    const judged = new Map(frames.map((frame) => [frame.time, frame]));
    const comparison = { reference: this.reference, emptyFrames: [...judged.keys()], predictions, region, agents };
    const marks = new Map<Track, Counts>();
    const count = (key: keyof Counts, track: Track): number =>
      entryOf(marks, track, () => ({ tp: 0, fp: 0, fn: 0 }))[key]++;
    for (const frame of matchFrames(comparison, 'all')) {
      const known = judged.get(frame.time);
      for (const [truth, found] of pairsOf(frame)) if (this.held.has(truth.track)) count('tp', found.track);
      for (const { track } of unpaired(frame, 'truth')) if (this.held.has(track)) count('fn', track);
      for (const { track, box } of unpaired(frame, 'found')) {
        const isFalse = known?.finished || known?.negatives.some((negative) => covers(negative, box, 0.5));
        if (isFalse && this.holdout.holds(track)) count('fp', track);
      }
    }
    return marks;
  }

  hits(): Hit[] {
    const { frames, index } = this.lesson;
    return this.watched.flatMap(({ frame, detections }) =>
      frames[frame].confirmed.flatMap(({ track, box }) => {
        const truth = boxToGrid(index.frames[frame].gridPose, box);
        const near = detections.filter((one) => one.score >= DISTINCT && distance(one.box, truth) < NEAR);
        return near.length > 0 && this.holdout.holds(track)
          ? [{ track, truth, found: cheapest(near, ({ score }) => -score) }]
          : [];
      }),
    );
  }
}
