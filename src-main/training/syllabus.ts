/* Which frames the net learns from, and what it is told of them. */
import { fromLocal } from '../../src-shared/geometry/planar';
import { entryOf } from '../../src-shared/groups';
import type { Track } from '../../src-shared/model/labels';
import type { FrameMarks, TrainingQueries } from '../../src-shared/model/training';
import { clamp } from '../../src-shared/statistics';
import { CELL, SIDE } from '../../src-worker/method/learned/layers';
import { partnerOf, strideOf } from '../../src-worker/method/learned/pairs';
import { evenly } from '../../src-worker/numeric/sampling';
import type { Holdout } from './holdout';
import type { JudgedFrame, Mark } from './judgement';
import type { Lesson } from './lesson';

/** Bounds the room on disk, and the time to prepare them. */
const MAX_SAMPLES = 1500;
/** The weight of a label that nobody has reviewed, at full confidence. */
const GUESS = 0.3;

const STEPS = { perSample: 35, least: 2000, most: 12_000 };

export interface Syllabus {
  samples: { lesson: number; query: Parameters<TrainingQueries['sample']>[0] }[];
  /** The marks count tracks and classes in these lists. */
  tracks: Track[];
  classes: string[];
}

export function syllabusOf(lessons: Lesson[], holdouts: Holdout[]): Syllabus {
  const views = lessons.flatMap(({ index, agents, frames }, lesson) => {
    const stride = strideOf(index.frames);
    // Where only some frames are labelled, they need not fall on the stride.
    let next = 0;
    return index.frames.flatMap(({ scans }, frame) => {
      if (holdouts[lesson].extent === 'all' || frame < next || !isTelling(frames[frame])) return [];
      next = frame + stride;
      const partner = partnerOf(index.frames, frame, stride);
      const isJudged = frames[frame].confirmed.length + frames[frame].negatives.length > 0;
      return scans
        .filter(({ agent }) => agent < agents.length)
        .map((scan) => ({ ...scan, lesson, frame, partner, isJudged }));
    });
  });
  const judged = evenly(
    views.filter(({ isJudged }) => isJudged),
    MAX_SAMPLES,
  );
  const others = evenly(
    views.filter(({ isJudged }) => !isJudged),
    judged.length > 0 ? Math.min(judged.length, MAX_SAMPLES - judged.length) : MAX_SAMPLES,
  );

  const [tracks, classes] = [new Map<Track, number>(), new Map<string, number>()];
  const objectOf = ({ track, box }: Mark, weight: number): FrameMarks['objects'][number] => ({
    box,
    track: entryOf(tracks, track, () => tracks.size),
    class: entryOf(classes, track.class, () => classes.size),
    weight,
  });
  const samples = [...judged, ...others].map(({ lesson, agent, scan, frame, partner }) => {
    const [{ index, frames, region }, { holds, squaresAbout }] = [lessons[lesson], holdouts[lesson]];
    const sensor = fromLocal(index.frames[frame].gridPose, index.placements[agent][scan]);
    const marksOf = (at: number): FrameMarks => {
      const { time, finished, confirmed, guessed, negatives, unjudged } = frames[at];
      const shown = (marks: Mark[]): Mark[] => marks.filter(({ track }) => !holds(track));
      const hidden = [...confirmed, ...guessed].filter(({ track }) => holds(track)).map(({ box }) => box);
      return {
        frame: at,
        finished,
        objects: [
          ...shown(confirmed).map((mark) => objectOf(mark, 1)),
          ...shown(guessed).map((mark) => objectOf(mark, GUESS * (mark.track.confidence ?? 1))),
        ],
        negatives,
        unjudged: [...unjudged, ...hidden, ...squaresAbout(sensor, (SIDE * CELL) / Math.SQRT2, time)],
      };
    };
    return { lesson, query: { agent, region, frames: [partner, frame].map(marksOf) } };
  });
  return { samples, tracks: [...tracks.keys()], classes: [...classes.keys()] };
}

/** A net that sees a few samples too often only learns them by heart. */
export function stepsFor({ samples }: Syllabus): number {
  return 1000 * clamp(Math.floor((STEPS.perSample * samples.length) / 1000), STEPS.least / 1000, STEPS.most / 1000);
}

function isTelling({ finished, confirmed, guessed, negatives }: JudgedFrame): boolean {
  return finished || confirmed.length + guessed.length + negatives.length > 0;
}
