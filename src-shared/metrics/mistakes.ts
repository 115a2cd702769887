import { entryOf, groupBy } from '../groups';
import type { Box, Track } from '../model/labels';
import type { Switch } from './clear';
import { pairsOf, unpaired, type MatchedFrame, type Sighting } from './matching';

/** A stretch of one track, for a list that a person works through. */
export interface Stretch {
  track: string;
  class: string;
  start: number;
  end: number;
  boxes: number;
  /** The one in the middle. */
  box: Box;
}

export interface Mistake extends Stretch {
  /** The track is the reference's for `missed`, and the predictions' otherwise. */
  kind: 'missed' | 'false' | 'switch';
  /** For a switch, the track that had the object before. */
  before?: string;
  /** For a false stretch: how many of its track's boxes are true, and the times of those within the stretch. */
  trueBoxes?: number;
  trueTimes?: number[];
}

/** Seconds without a mistake after which the next one of that track is listed apart. */
const PAUSE = 1;

/** Joins sightings, which are in order of time, into each track's unbroken stretches. */
export function stretchesOf(sightings: Sighting[]): Stretch[] {
  const runs = new Map<Track, Box[][]>();
  for (const { track, box } of sightings) {
    const own = entryOf(runs, track, () => []);
    const last = own.at(-1);
    if (last && box.time - last[last.length - 1].time <= PAUSE) last.push(box);
    else own.push([box]);
  }
  return [...runs].flatMap(([track, own]) =>
    own.map((boxes) => ({
      track: track.id,
      class: track.class,
      start: boxes[0].time,
      end: boxes[boxes.length - 1].time,
      boxes: boxes.length,
      box: boxes[boxes.length >> 1],
    })),
  );
}

export const longestFirst = (a: Stretch, b: Stretch): number => b.boxes - a.boxes || a.start - b.start;

export function mistakesOf(frames: MatchedFrame[], switches: Switch[]): Mistake[] {
  const ofKind = (kind: Mistake['kind'], side: 'truth' | 'found'): Mistake[] =>
    stretchesOf(frames.flatMap((frame) => unpaired(frame, side))).map((stretch) => ({ kind, ...stretch }));
  const paired = groupBy(frames.flatMap(pairsOf), ([, found]) => found.track.id);
  const withTruth = (mistake: Mistake): Mistake => {
    const times = paired.get(mistake.track)?.map(([, { box }]) => box.time) ?? [];
    const trueTimes = times.filter((time) => time > mistake.start && time < mistake.end);
    return { ...mistake, trueBoxes: times.length, trueTimes };
  };
  return [
    ...ofKind('missed', 'truth'),
    ...ofKind('false', 'found').map(withTruth),
    ...switches.map(({ found, before }): Mistake => ({
      kind: 'switch',
      ...stretchesOf([found])[0],
      before: before.id,
    })),
  ].sort(longestFirst);
}
