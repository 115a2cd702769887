/* What a project's labels say of each frame: what is there, what is not, and what nobody knows. */
import type { TrainingRequest } from '../../src-shared/api/training';
import { boxAt, endOf, startOf, type Ticks } from '../../src-shared/edits/boxes';
import { undecided } from '../../src-shared/edits/decisions';
import { sharedShare } from '../../src-shared/geometry/footprint';
import { MAX_OFFSET } from '../../src-shared/metrics/matching';
import type { Box, Track } from '../../src-shared/model/labels';
import type { Region } from '../../src-shared/model/recording';
import { firstAtOrAfter, nearestInTime } from '../../src-shared/timeline';
import type { Project } from '../project/project';

export interface Mark {
  track: Track;
  box: Box;
}

export interface JudgedFrame {
  time: number;
  /** Whether all that the region holds is among the boxes below. */
  finished: boolean;
  /** What a person accepted, corrected or drew. */
  confirmed: Mark[];
  /** Labels that nobody has reviewed. */
  guessed: Mark[];
  /** What a person deleted or dismissed. */
  negatives: Box[];
  unjudged: Box[];
}

export interface Judgement {
  frames: JudgedFrame[];
  region: Region;
}

/** A review, as far as it has come. */
export interface Review {
  working: Track[];
  /** Generated tracks as they were before a person changed or deleted them. */
  superseded: Track[];
  candidates: Track[];
  decided: Track[];
}

export function judgementOf(project: Project, frames: Ticks, set: TrainingRequest['labels']): Judgement {
  const { labels } = project;
  if (set === 'reference') {
    const found = [...labels.tracks('generated'), ...labels.tracks('candidates')];
    return { frames: ofReference(labels.tracks(set), labels.emptyFrames, found, frames), region: project.region };
  }
  const [working, candidates, decided] = (['working', 'candidates', 'decided'] as const).map((each) =>
    labels.tracks(each),
  );
  return { frames: ofReview({ working, candidates, decided, superseded: labels.superseded() }, frames), region: [] };
}

/** Per frame: the boxes that the tracks have in it. */
function marksOf(tracks: Track[], frames: Ticks): Mark[][] {
  const marks = frames.map((): Mark[] => []);
  for (const track of tracks) {
    const last = endOf(track) + MAX_OFFSET;
    for (let frame = firstAtOrAfter(frames, startOf(track) - MAX_OFFSET); frames[frame]?.time <= last; frame++) {
      const box = boxAt(track, frames[frame].time);
      if (box) marks[frame].push({ track, box });
    }
  }
  return marks;
}

const boxesOf = (marks: Mark[]): Box[] => marks.map(({ box }) => box);

/** What was only misplaced, or was a double of another track, is no negative. */
function apartFrom(labelled: Mark[], rejected: Mark[]): Box[] {
  return boxesOf(rejected).filter((box) => labelled.every((mark) => sharedShare(mark.box, box) === 0));
}

/** A recording vehicle's own returns are taken out of its scans, so its box may well be empty. */
const isExample = ({ track, box }: Mark): boolean => !box.ignore && !box.unsure && track.agent === undefined;

export const isConfirmed = ({ accepted, edited, approval }: Omit<Track, 'boxes'>): boolean =>
  Boolean(accepted || edited) && approval?.state !== 'returned';

/** A frame is finished once each of its tracks is accepted, and each of its candidates decided. */
export function ofReview({ working, superseded, candidates, decided }: Review, frames: Ticks): JudgedFrame[] {
  const dismissed = decided.filter(({ decision }) => decision === 'dismissed');
  const open = undecided(candidates, new Map(decided.map((track) => [track.id, track])));
  const [labelled, rejected, pending] = [working, [...superseded, ...dismissed], open].map((tracks) =>
    marksOf(tracks, frames),
  );
  return frames.map(({ time }, frame) => {
    const marks = labelled[frame];
    const examples = marks.filter(isExample);
    const others = marks.filter(({ track }) => track.agent === undefined);
    return {
      time,
      // Nobody has had a reason to look at a frame in which the method found nothing.
      finished:
        others.length + rejected[frame].length > 0 &&
        pending[frame].length === 0 &&
        others.every(({ track }) => track.accepted && isConfirmed(track)),
      confirmed: examples.filter(({ track }) => isConfirmed(track)),
      guessed: examples.filter(({ track }) => !isConfirmed(track)),
      negatives: apartFrom(marks, rejected[frame]),
      unjudged: boxesOf([...marks.filter((mark) => !isExample(mark)), ...pending[frame]]),
    };
  });
}

/**
 * A reference is finished in the frames that it labels. What a run `found` and it lacks is what a reviewer would have
 * deleted, but for the recording vehicles' own tracks.
 */
export function ofReference(tracks: Track[], emptyFrames: number[], found: Track[], frames: Ticks): JudgedFrame[] {
  const finished = new Set<number>();
  for (const time of [...emptyFrames, ...tracks.flatMap(({ boxes }) => boxes.map((box) => box.time))]) {
    const frame = nearestInTime(frames, time);
    if (Math.abs(frames[frame].time - time) <= MAX_OFFSET) finished.add(frame);
  }
  const own = found.filter(({ agent }) => agent !== undefined);
  const [labelled, offered] = [[...tracks, ...own], found].map((each) => marksOf(each, frames));
  return frames.map(({ time }, frame) => ({
    time,
    finished: finished.has(frame),
    confirmed: labelled[frame].filter(isExample),
    guessed: [],
    negatives: finished.has(frame) ? apartFrom(labelled[frame], offered[frame]) : [],
    unjudged: boxesOf(labelled[frame].filter((mark) => !isExample(mark))),
  }));
}
